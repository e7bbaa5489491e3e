import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';

/** fflate, which writes workbooks, declares a `require` of its own. That clashes with the one electron-vite adds. */
const renameOwnRequire: Plugin = {
  name: 'rename-own-require',
  transform: {
    filter: { id: /[\\/]fflate[\\/]/ },
    handler: (code) =>
      code.replace('var require =', 'var ownRequire =').replace('= require(', '= ownRequire('),
  },
};

/** Bundled libraries carry their notices with them. */
const license = { fileName: 'third-party-licences.md' };

export default defineConfig({
  main: {
    plugins: [renameOwnRequire],
    build: {
      // The command line runs the same bundles on plain Node.js.
      target: 'node22',
      license,
      rollupOptions: {
        input: {
          app: 'src-main/hosts/electron/app.ts',
          cli: 'src-main/hosts/cli/main.ts',
          library: 'src-core/index.ts',
          worker: 'src-main/workers/worker.ts',
        },
        preserveEntrySignatures: 'allow-extension',
      },
    },
  },
  preload: {
    build: {
      rollupOptions: {
        input: { preload: 'src-main/hosts/electron/preload.ts' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [svelte({ configFile: false, compilerOptions: { runes: true } })],
    build: {
      // The browser host serves the same files to any current browser.
      target: 'es2023',
      minify: true,
      license,
      // The content security policy allows no font in a data URL.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      rollupOptions: { input: 'src-renderer/index.html' },
    },
  },
});
