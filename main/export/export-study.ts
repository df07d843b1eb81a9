import type { Analyses } from '#main/analysis/analyses';
import { unscored, type EvaluationRequest } from '#main/cohort/evaluate';
import type { Job } from '#main/jobs/jobs';
import { requireOverrides } from '#shared/catalogue/overrides';
import { METHODS } from '#shared/catalogue/registry';
import { allParameters } from '#shared/catalogue/set-file';
import { UsageError } from '#shared/errors';
import { Anonymiser, anonymousQuestion, holdsPrivateText } from '#shared/export/anonymise';
import { provenanceOf, type StudyRows } from '#shared/export/content';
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
import { naturalOrder } from '#shared/natural-order';
import type { Overrides } from '#shared/parameters/spec';
import type { Evaluation } from '#shared/scores/evaluation';
import { givenParts, QUESTION } from '#shared/scores/question';
import { withoutPeriod } from '#shared/signal/period';
import { VERSION } from '#shared/version';
import { measuredMarks, studyResults, studyRows } from './gather';
import { inputHashes } from './input-hashes';
import { checkAgainst } from './manifest-check';
import { Output, type FileSink } from './output';
import { writeRecordingParts, type Chosen } from './recording-parts';
import type { ExportSource } from './source';
import { writeCoefficients, writeStudyParts } from './study-parts';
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

  const cohort = wantsAny(options, COHORT_PARTS)
    ? await unscored(source, evaluationRequest(request, overrides), job)
    : null;
  if (cohort && options.anonymise)
    requireConfirmed(stored.fields, options.ownFields, cohort.grouping.definition, cohort.settings.question);
  const listsEveryMark = wantsAny(options, ['annotations', 'workbook']);
  const marks = stored.marks.filter(
    ({ recording }) => listsEveryMark || (options.parts.includes('ctg') && ids.has(recording)),
  );
  const measured = { ...stored, marks: await measuredMarks(source, marks, withoutPeriod(overrides), job) };
  const rows = options.anonymise ? anonymiser.rows(measured) : measured;
  // In the order of the exported ids, as the order of the true ones may tell who is who.
  const everyone = stored.recordings
    .map(({ id }, i): Chosen & { data: string } => ({ id, row: rows.recordings[i], data: dataHashes[i] }))
    .sort((a, b) => naturalOrder(a.row.id, b.row.id));
  const chosen = everyone.filter(({ id }) => ids.has(id));

  const output = new Output(sink, pool, job);
  const task = { source, job, output, rows, overrides, options };
  const coversStudy = wantsAny(options, STUDY_PARTS);
  const writeResults = async () => {
    const named = cohort && (await studyResults(source, cohort, job));
    const results = named && options.anonymise ? anonymiser.results(named) : named;
    for (const { recording, method, message } of results?.evaluation.failures ?? [])
      output.failures.push(`${recording}, ${method}: ${message}`);
    return {
      evaluation: named?.evaluation ?? null,
      numbers: coversStudy ? await writeStudyParts(task, results) : {},
    };
  };
  const excluded = new Set(
    cohort?.subjects.filter(({ exclusion }) => exclusion !== null).map(({ id }) => id),
  );
  const [{ evaluation, numbers }] = await Promise.all([
    writeResults(),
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
