import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { distPath } from '#main/dist-path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
};

/** Nothing inline, nothing evaluated but WebAssembly, nothing from or to anywhere else. */
function contentSecurityPolicy(socket?: string): string {
  return [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' data: blob:",
    "worker-src 'self'",
    `connect-src ${socket ?? "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export interface FileResponse {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array<ArrayBuffer> | string;
}

/** One of the window's own files, for either host. `socket` is the one address that the page may connect to. */
export async function rendererFile(urlPath: string, socket?: string): Promise<FileResponse> {
  const name = urlPath === '/' ? 'index.html' : /^\/(assets\/[\w-][\w.-]*)$/.exec(urlPath)?.[1];
  const body = name && (await readFile(distPath('renderer', name)).catch(() => undefined));
  if (!name || !body) return { status: 404, headers: {}, body: 'Not found.' };
  return {
    status: 200,
    body: new Uint8Array(body),
    headers: {
      'Content-Type': TYPES[path.extname(name)] ?? 'application/octet-stream',
      'Content-Security-Policy': contentSecurityPolicy(socket),
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Resource-Policy': 'same-origin',
      'Cache-Control': 'no-store',
    },
  };
}
