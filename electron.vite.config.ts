import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // The command line runs the same bundles on plain Node.js.
      target: 'node22',
      rollupOptions: {
        input: {
          cli: 'src-main/hosts/cli/main.ts',
          worker: 'src-main/workers/worker.ts',
        },
      },
    },
  },
});
