// The cohort's sections are costly to build, so the thread that draws their figures hands the rest to the one
// that writes the tables.
import type { MessagePort } from 'node:worker_threads';
import type { BuiltSection } from '#shared/export/tables/statistics';

/** To close it unused would close the other end too, which then cannot go to a thread that is not yet free. */
export function sendNoSections(port: MessagePort): void {
  port.postMessage(null);
}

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
  } catch (error) {
    sendNoSections(port);
    throw error;
  } finally {
    port.close();
  }
}

/** Null where the other thread has none to give. */
export function receivedSections(port: MessagePort): Promise<BuiltSection[] | null> {
  return new Promise((resolve) => port.once('message', resolve).once('close', () => resolve(null)));
}
