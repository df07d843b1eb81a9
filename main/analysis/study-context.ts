import { studyNorms } from '#main/cohort/norms';
import type { Workstation } from '#main/workstation/workstation';
import type { StudyContext } from '#shared/methods/inspection';
import { distanceReference } from '#shared/study/settings';

/** What a recording's figures take from the rest of the study. It computes no feature. */
export async function studyContext(workstation: Workstation, recording: string): Promise<StudyContext> {
  const { study } = workstation;
  const phases = study.rows('protocol', { recording, kind: 'phase' });
  return {
    ...(await studyNorms(workstation)),
    referenceS: study.setting(distanceReference(recording)) ?? undefined,
    bloodSamples: study
      .rows('bloodSamples', { recording })
      .map(({ timeS, ph }) => ({ timeS, ph }))
      .sort((a, b) => a.timeS - b.timeS),
    phases: phases.map(({ name, startS, endS }) => ({ name, start: startS, end: endS ?? startS })),
  };
}
