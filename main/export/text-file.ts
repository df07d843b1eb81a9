import type { ExportFile } from '#shared/export/options';

export function textFile(name: string, text: string): ExportFile {
  return { name, bytes: new TextEncoder().encode(text) };
}
