import { readdir, readFile } from 'node:fs/promises';
import { extname, join, relative, sep } from 'node:path';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'font', 'connect'].map((source) => `${source}-src 'self'`),
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
};

export type FindFile = (
  urlPath: string,
) => Promise<{ bytes: Buffer<ArrayBuffer>; headers: Record<string, string> } | null>;

async function filesBelow(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const below = entries.map((entry) =>
    entry.isDirectory() ? filesBelow(join(folder, entry.name)) : [join(folder, entry.name)],
  );
  return (await Promise.all(below)).flat();
}

/** Serves the built renderer from a list of its files, so no request can name a path of its own. */
export async function rendererFiles(folder: string): Promise<FindFile> {
  const paths = new Map(
    (await filesBelow(folder)).map((path) => [`/${relative(folder, path).replaceAll(sep, '/')}`, path]),
  );
  return async (urlPath) => {
    const path = paths.get(urlPath === '/' ? '/index.html' : urlPath);
    if (!path) return null;
    const headers = {
      ...SECURITY_HEADERS,
      'Content-Type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
      // Assets have the hash of their content in their name.
      'Cache-Control': urlPath.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-store',
    };
    return { bytes: await readFile(path), headers };
  };
}
