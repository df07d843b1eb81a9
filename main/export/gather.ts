import path from 'node:path';
import { groups } from 'd3-array';
import type { Analyses } from '#main/analysis/analyses';
import { scored } from '#main/cohort/evaluate';
import type { AnalysedStudy } from '#main/cohort/subjects';
import type { Job } from '#main/jobs/jobs';
import { mapInTurns } from '#main/jobs/turns';
import type { Study } from '#main/study/study';
import { LABELLER } from '#shared/catalogue/registry';
import type { MeasuredMark, StudyResults, StudyRows } from '#shared/export/content';
import type { ComputedLabels } from '#shared/labels/computed';
import { EXCLUSION_CHOICES, isCounted, overrules } from '#shared/labels/exclusions';
import type { Mark } from '#shared/labels/kinds';
import { naturalOrder } from '#shared/natural-order';
import type { Overrides } from '#shared/parameters/spec';
import type { Evaluation } from '#shared/scores/evaluation';
import type { ExportSource } from './source';
import type { PackedInput } from './tasks';

export function studyRows(study: Study): StudyRows {
  const recordings = study
    .rows('recordings')
    .filter(({ deleted }) => !deleted)
    .sort((a, b) => naturalOrder(a.id, b.id));
  const ids = new Set(recordings.map(({ id }) => id));
  const isKept = ({ recording }: { recording: string }): boolean => ids.has(recording);
  const choices = study.setting(EXCLUSION_CHOICES);
  const asCounted = (mark: Mark): MeasuredMark =>
    overrules(mark) && !isCounted(mark.annotator, choices)
      ? { ...mark, excluded: false, ignored: true }
      : mark;
  return {
    name: path.parse(study.path).name,
    recordings,
    clinical: new Map([...study.clinicalRecords()].filter(([id]) => ids.has(id))),
    fields: study.rows('fields'),
    annotators: study.rows('annotators'),
    marks: study.rows('marks').filter(isKept).map(asCounted),
    classes: study.rows('classes').filter(isKept),
    bloodSamples: study.rows('bloodSamples').filter(isKept),
    protocol: study.rows('protocol').filter(isKept),
  };
}

export function packedInput(
  { study, analyses }: AnalysedStudy,
  id: string,
  overrides: Overrides,
): PackedInput {
  const { contentHash, exclusions, restored, secondStageS, toBirthS } = analyses.inputs.get(id);
  return {
    signals: study.packedSignals(contentHash),
    exclusions,
    restored,
    secondStageS,
    toBirthS,
    overrides,
  };
}

/** Computes what is lacking, and gives the reader of each recording's baseline and events. */
export async function findingsOf(
  analyses: Analyses,
  ids: string[],
  overrides: Overrides,
  job: Job,
): Promise<(id: string) => ComputedLabels> {
  await analyses.ensure(ids, [LABELLER], overrides, job);
  return (id) => analyses.labels(id, overrides) ?? {};
}

export async function measuredMarks(
  source: ExportSource,
  marks: Mark[],
  overrides: Overrides,
  job: Job,
): Promise<MeasuredMark[]> {
  const { pool } = source;
  const byRecording = groups(marks, ({ recording }) => recording);
  const findings = await findingsOf(
    source.analyses,
    byRecording.map(([id]) => id),
    overrides,
    job,
  );
  const measure = ([id, own]: [string, Mark[]]) =>
    pool.run(
      'measureMarks',
      { input: packedInput(source, id, overrides), marks: own, baseline: findings(id).baseline },
      job,
    );
  const measured: MeasuredMark[][] = [];
  for await (const some of pool.map(byRecording, measure)) measured.push(some);
  return measured.flat();
}

/** `cohort` is as yet unscored. Its events are read while the threads cross-validate. */
export async function studyResults(
  source: ExportSource,
  cohort: Evaluation,
  job: Job,
): Promise<StudyResults> {
  const { subjects, settings } = cohort;
  const [evaluation, events] = await Promise.all([
    scored(source, cohort, job),
    mapInTurns(
      subjects,
      ({ id, exclusion }) =>
        (exclusion === null && source.analyses.labels(id, settings.overrides)?.events) || [],
    ),
  ]);
  return { evaluation, events };
}
