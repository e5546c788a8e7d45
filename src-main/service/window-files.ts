import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Inline styles are how MUI and the editor work; scripts come from the bundle alone. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
} as const;

/** A worker takes its policy from its own script, and compiles the engine's kernels. The page itself may not. */
const SCRIPT_HEADERS = {
  ...SECURITY_HEADERS,
  'Content-Security-Policy': "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'",
} as const;

/** The bundler makes only plain names, at most one folder deep. Nothing else is looked for, so no path escapes. */
const BUNDLED_PATH = /^(assets\/)?\w[\w.-]*$/;

export interface WindowFile {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly headers: Readonly<Record<string, string>>;
}

/** A file of the built window, for either host. `path` has no leading slash; an empty one means the page. */
export async function readWindowFile(folder: string, path: string): Promise<WindowFile | undefined> {
  const name = path || 'index.html';
  const mediaType = MEDIA_TYPES[extname(name)];
  if (!BUNDLED_PATH.test(name) || !mediaType) return undefined;
  const bytes = await readFile(join(folder, name)).catch(() => undefined);
  const headers = extname(name) === '.js' ? SCRIPT_HEADERS : SECURITY_HEADERS;
  return bytes && { bytes, headers: { ...headers, 'Content-Type': mediaType } };
}
