import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A built file: a worker's script, WebAssembly or a font. Right from `main/` and from the bundles in `dist/`. */
export function distPath(...parts: string[]): string {
  return path.join(path.dirname(fileURLToPath(import.meta.url)), '..', 'dist', ...parts);
}
