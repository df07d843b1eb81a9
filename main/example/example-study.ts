import type { Workstation } from '#main/workstation/workstation';
export async function fillExampleStudy(_workstation: Workstation): Promise<void> {}
