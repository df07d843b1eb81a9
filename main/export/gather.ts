import path from 'node:path';
import { groups } from 'd3-array';
import type { Job } from '#main/jobs/jobs';
import type { PackedInput } from '#main/jobs/tasks/export';
import { mapInTurns } from '#main/jobs/turns';
import type { Study } from '#main/study/study';
import type { Workstation } from '#main/workstation/workstation';
import type { Evaluation } from '#shared/cohort/evaluation';
import { type MeasuredMark, type StudyResults, type StudyRows } from '#shared/export/content';
import type { Mark } from '#shared/labels/kinds';
import type { Findings } from '#shared/methods/method';
import { methodById, METHODS } from '#shared/methods/registry';
import type { Overrides } from '#shared/parameters/spec';
import { naturalOrder } from '#shared/natural-order';

export function studyRows(study: Study): StudyRows {
  const recordings = study
    .rows('recordings')
    .filter(({ deleted }) => !deleted)
    .sort((a, b) => naturalOrder(a.id, b.id));
  const ids = new Set(recordings.map(({ id }) => id));
  const isKept = ({ recording }: { recording: string }): boolean => ids.has(recording);
  return {
    name: path.parse(study.path).name,
    recordings,
    clinical: new Map([...study.clinicalRecords()].filter(([id]) => ids.has(id))),
    fields: study.rows('fields'),
    annotators: study.rows('annotators'),
    marks: study.rows('marks').filter(isKept),
    classes: study.rows('classes').filter(isKept),
    bloodSamples: study.rows('bloodSamples').filter(isKept),
    protocol: study.rows('protocol').filter(isKept),
  };
}

export function packedInput({ study, analyses }: Workstation, id: string, overrides: Overrides): PackedInput {
  const { contentHash, exclusions, secondStageS } = analyses.inputs.get(id);
  return { signals: study.packedSignals(contentHash), exclusions, secondStageS, overrides };
}

/** Computes what is lacking, and gives the reader of each recording's baseline and events. */
export async function findingsOf(
  { analyses }: Workstation,
  ids: string[],
  overrides: Overrides,
  job: Job,
): Promise<(id: string) => Findings> {
  const morphology = methodById('morphology');
  await analyses.ensure(ids, [morphology], overrides, job);
  return (id) => analyses.result(id, morphology, overrides) ?? {};
}

export async function measuredMarks(
  workstation: Workstation,
  marks: Mark[],
  overrides: Overrides,
  job: Job,
): Promise<MeasuredMark[]> {
  const { pool } = workstation;
  const byRecording = groups(marks, ({ recording }) => recording);
  const findings = await findingsOf(
    workstation,
    byRecording.map(([id]) => id),
    overrides,
    job,
  );
  const measure = ([id, own]: [string, Mark[]]) =>
    pool.run(
      'measureMarks',
      { input: packedInput(workstation, id, overrides), marks: own, baseline: findings(id).baseline },
      job,
    );
  const measured: MeasuredMark[][] = [];
  for await (const some of pool.map(byRecording, measure)) measured.push(some);
  return measured.flat();
}

export function otherResults(
  { analyses }: Workstation,
  { subjects, settings }: Evaluation,
): Promise<StudyResults['others']> {
  return mapInTurns(subjects, ({ id, exclusion, results }) => {
    const lacking = exclusion === null ? METHODS.filter((method) => !results[method.id]) : [];
    const entries = lacking.map((method) => {
      const { windows = [], events } = analyses.result(id, method, settings.overrides) ?? {};
      return [method.id, { windows, events }] as const;
    });
    return Object.fromEntries(entries);
  });
}
