// The cohort's sections are costly to build, so the thread that draws their figures hands the rest to the one
// that writes the tables.
import type { MessagePort } from 'node:worker_threads';
import type { BuiltSection } from '#shared/export/tables/statistics';

export function sentSections(port: MessagePort, build: () => BuiltSection[]): BuiltSection[] {
  try {
    const sections = build();
    port.postMessage(
      sections.map((section) => ({
        ...section,
        blocks: section.blocks.filter((block) => !('figure' in block)),
      })),
    );
    return sections;
  } finally {
    port.close();
  }
}

/** Null where the other thread has none to give. */
export function receivedSections(port: MessagePort): Promise<BuiltSection[] | null> {
  return new Promise((resolve) => port.once('message', resolve).once('close', () => resolve(null)));
}
