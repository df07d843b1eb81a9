import { createRequire } from 'node:module';
import { distPath } from '#main/dist-path';
import type * as Printing from './printing.worker';

export function printing(): typeof Printing {
  return createRequire(import.meta.url)(distPath('printing.worker.cjs'));
}
