import type { Analyses } from '#main/analysis/analyses';
import { withoutCoefficients } from '#main/cohort/coefficients';
import { evaluateStudy, type EvaluationRequest } from '#main/cohort/evaluate';
import type { Job } from '#main/jobs/jobs';
import { mapInTurns } from '#main/jobs/turns';
import { requireOverrides } from '#shared/catalogue/overrides';
import { METHODS } from '#shared/catalogue/registry';
import { allParameters } from '#shared/catalogue/set-file';
import { UsageError } from '#shared/errors';
import { Anonymiser, anonymousQuestion, holdsPrivateText } from '#shared/export/anonymise';
import { cohortProvenance, provenanceOf, type StudyResults, type StudyRows } from '#shared/export/content';
import {
  frozenEntries,
  frozenNormsIn,
  MANIFEST_FILE,
  TABLES_VERSION,
  type Manifest,
} from '#shared/export/manifest';
import {
  RECORDING_PARTS,
  STUDY_PARTS,
  wantsAny,
  type ExportOptions,
  type ExportOutcome,
} from '#shared/export/options';
import { readme } from '#shared/export/readme';
import { fieldsHeld, requireConfirmed } from '#shared/export/shared-fields';
import type { BuiltSection } from '#shared/export/tables/statistics';
import { naturalOrder } from '#shared/natural-order';
import type { Overrides } from '#shared/parameters/spec';
import type { Evaluation } from '#shared/scores/evaluation';
import { givenParts, QUESTION } from '#shared/scores/question';
import { withoutPeriod } from '#shared/signal/period';
import { VERSION } from '#shared/version';
import { computedEvents, measuredMarks, studyRows } from './gather';
import { inputHashes } from './input-hashes';
import { checkAgainst } from './manifest-check';
import { Output, type FileSink } from './output';
import { writeRecordingParts, type Chosen, type RecordingExport } from './recording-parts';
import type { ExportSource } from './source';
import { textFile } from './text-file';

export interface ExportRequest extends Pick<
  EvaluationRequest,
  'caseRule' | 'controlRule' | 'figoSource' | 'seed' | 'folds' | 'repeats' | 'question'
> {
  options: ExportOptions;
  /** Parameters for this call alone, as yet unchecked. */
  set?: Record<string, unknown>;
  /** Its parameters, groups and seeds stand in for the study's, and the numbers are checked against it. */
  repeat?: Manifest;
}

const COHORT_PARTS = STUDY_PARTS.filter((part) => part !== 'annotations');

export function exportOverrides(analyses: Analyses, { repeat, set = {} }: ExportRequest): Overrides {
  return repeat ? requireOverrides({ ...repeat.parameters, ...set }) : analyses.overridesWith(set);
}

function evaluationRequest(
  { repeat, caseRule, controlRule, figoSource, seed, folds, repeats, question }: ExportRequest,
  overrides: Overrides,
): EvaluationRequest {
  const { groups, crossValidation: plan, variantsTried } = repeat?.cohort ?? {};
  const frozen = repeat && frozenNormsIn(repeat);
  // A manifest that has no question asked none.
  const repeated = repeat?.cohort && (repeat.cohort.question ?? QUESTION.fallback);
  return {
    question: { ...repeated, ...givenParts(question) },
    ...{
      overrides,
      caseRule,
      controlRule,
      figoSource,
      definition: groups ?? undefined,
      frozen,
      variantsTried,
    },
    ...{ seed: seed ?? plan?.seed, folds: folds ?? plan?.folds, repeats: repeats ?? plan?.repeats },
  };
}

/** The study's ids of the chosen recordings. An anonymised manifest names them by their replacements. */
function chosenIds(
  { recordings }: StudyRows,
  anonymiser: Anonymiser,
  { options }: ExportRequest,
): Set<string> {
  const ids = recordings.map(({ id }) => id);
  const known = new Map([
    ...ids.map((id) => [anonymiser.id(id), id] as const),
    ...ids.map((id) => [id, id] as const),
  ]);
  return new Set(
    (options.recordings ?? ids).map((name) => {
      const id = known.get(name);
      if (id === undefined) throw new UsageError(`The study has no recording "${name}".`);
      return id;
    }),
  );
}

/** Returns the hashes of the numbers. */
async function writeStudyParts(
  task: RecordingExport,
  results: StudyResults | null,
): Promise<Manifest['numbers']> {
  const { source, job, output, rows, options } = task;
  const { pool } = source;
  const { parts, page } = options;
  const writeTables = async (sections?: BuiltSection[]): Promise<Manifest['numbers']> => {
    const tabled = results && { ...results, evaluation: withoutCoefficients(results.evaluation) };
    const { numbers, ...written } = await pool.run(
      'tableFiles',
      { rows, results: tabled, parts, sections },
      job,
    );
    await output.add(written);
    return numbers;
  };
  const writePictures = async (
    { evaluation }: StudyResults,
    onPart: (sections: BuiltSection[]) => void,
  ): Promise<void> => {
    const provenance = cohortProvenance(rows, evaluation);
    const { report, ...drawn } = await pool.run(
      'cohortFigures',
      { study: rows.name, evaluation, provenance, options },
      { signal: job.signal, onPart },
    );
    output.failures.push(...drawn.failures);
    await Promise.all([
      parts.includes('report') &&
        pool.run('reportFiles', { report, page }, job).then((written) => output.add(written)),
      parts.includes('figures') && output.addFigures(drawn, options),
    ]);
  };
  job.progress(0, 0);
  if (!results || !wantsAny(options, ['figures', 'report'])) return writeTables();
  let onBuilt: (sections: BuiltSection[]) => void = () => {};
  const built = new Promise<BuiltSection[]>((resolve) => (onBuilt = resolve));
  const [numbers] = await Promise.all([built.then(writeTables), writePictures(results, onBuilt)]);
  return numbers;
}

/** One method at a time, as the tables are large. */
async function writeCoefficients(
  { source, job, output, overrides }: RecordingExport,
  included: Chosen[],
): Promise<void> {
  for (const method of METHODS.filter(({ coefficientTable }) => coefficientTable)) {
    const recordings = await mapInTurns(included, ({ id, row }) => ({
      id: row.id,
      simulated: row.simulated,
      transform: source.analyses.packedTransform(id, method, overrides),
    }));
    await output.add(
      await source.pool.run('coefficientFile', { method: method.id, overrides, recordings }, job),
    );
  }
}

function cohortEntry(evaluation: Evaluation, anonymise: boolean): Manifest['cohort'] {
  const { grouping, plan, settings, variantsTried } = evaluation;
  const { definition, figoComputed } = grouping;
  const { figo } = definition;
  const groups = {
    ...definition,
    figo: { ...figo, annotator: figo.source === 'annotator' ? figo.annotator : '' },
  };
  const isWithheld = anonymise && holdsPrivateText(definition, settings.fields);
  return {
    groups: isWithheld ? null : groups,
    figoComputed,
    crossValidation: plan,
    question: anonymise ? anonymousQuestion(settings.question) : settings.question,
    variantsTried,
    ...frozenEntries(settings.frozen),
  };
}

function departsFromManifest({ options, repeat, set = {}, question = {}, ...given }: ExportRequest): boolean {
  return [given, set, question].flatMap(Object.values<unknown>).some((value) => value !== undefined);
}

/** Computes the results that are lacking, and hands each file to `sink`. The manifest comes last. */
export async function exportStudy(
  source: ExportSource,
  request: ExportRequest,
  job: Job,
  sink: FileSink,
): Promise<ExportOutcome & { study: string }> {
  const { study, analyses, pool } = source;
  const { options, repeat } = request;
  const overrides = exportOverrides(analyses, request);
  const stored = studyRows(study);
  const anonymiser = new Anonymiser(stored, options.ownFields);
  const ids = chosenIds(stored, anonymiser, request);
  const dataHashes = await inputHashes(source, stored);

  const evaluation = wantsAny(options, COHORT_PARTS)
    ? await evaluateStudy(source, evaluationRequest(request, overrides), job)
    : null;
  if (evaluation && options.anonymise)
    requireConfirmed(
      stored.fields,
      options.ownFields,
      evaluation.grouping.definition,
      evaluation.settings.question,
    );
  const listsEveryMark = wantsAny(options, ['annotations', 'workbook']);
  const marks = stored.marks.filter(
    ({ recording }) => listsEveryMark || (options.parts.includes('ctg') && ids.has(recording)),
  );
  const measured = { ...stored, marks: await measuredMarks(source, marks, withoutPeriod(overrides), job) };
  const rows = options.anonymise ? anonymiser.rows(measured) : measured;
  const named = evaluation && { evaluation, events: await computedEvents(analyses, evaluation) };
  const results = named && options.anonymise ? anonymiser.results(named) : named;
  // In the order of the exported ids, as the order of the true ones may tell who is who.
  const everyone = stored.recordings
    .map(({ id }, i): Chosen & { data: string } => ({ id, row: rows.recordings[i], data: dataHashes[i] }))
    .sort((a, b) => naturalOrder(a.row.id, b.row.id));
  const chosen = everyone.filter(({ id }) => ids.has(id));

  const output = new Output(sink, pool, job);
  const task = { source, job, output, rows, overrides, options };
  for (const { recording, method, message } of results?.evaluation.failures ?? [])
    output.failures.push(`${recording}, ${method}: ${message}`);
  const coversStudy = wantsAny(options, STUDY_PARTS);
  const excluded = new Set(
    evaluation?.subjects.filter(({ exclusion }) => exclusion !== null).map(({ id }) => id),
  );
  const [numbers] = await Promise.all([
    coversStudy ? writeStudyParts(task, results) : {},
    options.parts.includes('coefficients') &&
      writeCoefficients(
        task,
        everyone.filter(({ id }) => !excluded.has(id)),
      ),
  ]);

  if (wantsAny(options, RECORDING_PARTS)) await writeRecordingParts(task, chosen);

  const inputs = coversStudy ? everyone : chosen;
  const provenance = provenanceOf(
    inputs.map(({ row }) => row),
    rows.annotators,
    evaluation?.grouping,
  );
  const held = options.anonymise ? fieldsHeld(rows.fields, [...rows.clinical.values()]) : null;
  const ownHeld = held?.filter(({ key }) => rows.fields.some((own) => own.key === key));
  if (ownHeld?.length && !options.ownFields)
    output.warnings.add(
      `It holds these fields of your own: ${ownHeld.map(({ label }) => label).join(', ')}. Check that none tells who a patient is.`,
    );
  await output.add({
    files: [textFile('README.txt', readme(rows.name, [...output.hashes.keys()], provenance, held))],
  });
  const manifest: Manifest = {
    format: 'partum-manifest',
    formatVersion: 1,
    version: VERSION,
    tablesVersion: TABLES_VERSION,
    methodVersions: Object.fromEntries(METHODS.map(({ id, version }) => [id, version])),
    study: rows.name,
    exportedAt: options.anonymise ? null : new Date().toISOString(),
    simulated: provenance.simulated,
    credits: provenance.credits,
    options: { ...options, recordings: options.recordings && chosen.map(({ row }) => row.id) },
    parameters: allParameters(overrides),
    cohort: evaluation && cohortEntry(evaluation, options.anonymise),
    inputs: inputs.map(({ row, data }) => ({ recording: row.id, signals: row.contentHash, data })),
    numbers,
    files: Object.fromEntries([...output.hashes].sort()),
  };
  await sink(textFile(MANIFEST_FILE, `${JSON.stringify(manifest, null, 2)}\n`));
  const then =
    repeat &&
    repeat.tablesVersion === undefined &&
    (await inputHashes(source, stored, { asFirstRelease: true }));
  const hashes = then && new Map(stored.recordings.map(({ id }, i) => [id, then[i]]));
  const comparable = hashes
    ? manifest.inputs.map((input, i) => ({ ...input, data: hashes.get(inputs[i].id) ?? '' }))
    : manifest.inputs;
  const reproduced = repeat
    ? checkAgainst(repeat, { ...manifest, inputs: comparable }, output, !departsFromManifest(request))
    : null;
  return { study: rows.name, warnings: [...output.warnings], failures: output.failures, reproduced };
}
