import { lagOf } from '#shared/analysis/result';
import { METHODS } from '#shared/catalogue/registry';
import {
  furtherScores,
  subjectScores,
  type SubjectColumn as ScoreColumn,
} from '#shared/cohort/subject-scores';
import { valuesOf } from '#shared/parameters/spec';
import { inWords } from '#shared/reasons/in-words';
import type { Reason } from '#shared/reasons/reason';
import { allWindowsOf, windowsOf, type AnalysedSubject } from '#shared/scores/analysed-subject';
import { medianOf } from '#shared/statistics/ranks';
import { allFields, BUILT_IN_FIELDS, type ClinicalField } from '#shared/study/clinical-fields';
import { countedValue, implausibility, valueOf } from '#shared/study/clinical-values';
import type { StudyResults } from '../content';
import { caveatsColumn, dataTable, flag, number, text, type Column, type DataTable } from './data-table';
import { subjectOrder } from './windows';

type SubjectColumn = Column<AnalysedSubject & { index: number }>;

const GROUP_COLUMNS: SubjectColumn[] = [
  text('recording', 'The id of the recording.', ({ id }) => id),
  text('group', 'case or control; empty where the subject is left out.', ({ group }) => group),
  text('group_reason', 'The rule that placed the subject, or why it is left out.', ({ why }) => inWords(why)),
  text('matched_to', 'For a matched control, its case.', ({ matchedTo }) => matchedTo),
  text('figo_class', 'The FIGO class from the source that the groups use.', ({ figo }) => figo?.class),
  flag('figo_is_computed', 'True where Partum gave that class, not a person.', ({ figo }) => figo?.computed),
  text(
    'figo_reasons',
    'Parted by semicolons; or why the trace is uninterpretable.',
    ({ figo, uninterpretable }) => figo?.reasons.join('; ') ?? inWords(uninterpretable),
  ),
  text('figo_group', 'FIGO-TP, -FN, -FP or -TN.', ({ figoGroup }) => figoGroup),
  text(
    'computed_figo_class',
    'The class that Partum computes by the guideline, whatever the source; empty where uninterpretable.',
    ({ computedFigo }) => computedFigo?.class,
  ),
  number('duration_s', 's', 'The length of the trace.', ({ recording }) => recording.durationS),
  number(
    'rate_hz',
    'Hz',
    'The sampling rate; empty for a list of beats.',
    ({ recording }) => recording.rateHz,
  ),
  number(
    'measured',
    '',
    'The share of the trace that default cleaning keeps, 0 to 1.',
    ({ recording }) => recording.measured,
  ),
  flag('simulated', 'True where the recording is simulated.', ({ recording }) => recording.simulated),
];

const SOURCE_COLUMNS: SubjectColumn[] = [
  text('started_at', 'When the trace began, where its file says so.', ({ recording }) => recording.startedAt),
  text('source', 'The file that it was imported from.', ({ recording }) => recording.source),
  text('format', 'The format of that file.', ({ recording }) => recording.format),
  text('signal_sha256', 'The hash of its signals.', ({ recording }) => recording.contentHash),
  text('credit', 'Who made it, where it is public data.', ({ recording }) => recording.credit),
];

const listed = (reasons?: Reason[]): string | undefined => reasons?.map((each) => inWords(each)).join('; ');

const COMPUTED_CLASS_COLUMNS: SubjectColumn[] = [
  text('figo_by', 'Which computed class figo_class is: guideline or panel.', ({ figo }) => figo?.by),
  text(
    'computed_figo_reasons',
    'The criteria of computed_figo_class, or why the trace is uninterpretable.',
    ({ computedFigo }) => listed(computedFigo?.criteria),
  ),
  text(
    'computed_panel_class',
    'The class that obstetricians would be likely to give, by a model; empty where uninterpretable.',
    ({ computedFigo }) => computedFigo?.panel,
  ),
  number(
    'computed_panel_score',
    '',
    'Their expected mean class: about 1 for normal and 3 for pathological.',
    ({ computedFigo }) => computedFigo?.panelScore,
  ),
  text(
    'computed_panel_reasons',
    'What moves that score, or why the trace is uninterpretable.',
    ({ computedFigo }) => listed(computedFigo?.panelReasons),
  ),
];

/** Holds what the statistics use. What was written in place of that is in `clinical_caveats`. */
function clinicalColumn(field: ClinicalField): SubjectColumn {
  const { key, label, type, unit, choices, identifying } = field;
  if (identifying)
    return text(key, `${label}. It identifies a person.`, ({ clinical }) =>
      valueOf(clinical, key)?.toString(),
    );
  return {
    key,
    type: type === 'number' ? type : 'text',
    unit,
    description: type === 'choice' ? `${label}: ${choices.join(', ')}.` : `${label}.`,
    of: ({ clinical }) => countedValue(clinical, field),
  };
}

function registerColumns(fields: ClinicalField[]): SubjectColumn[] {
  const caveatsOf = ({ clinical }: AnalysedSubject): string[] =>
    fields.flatMap((field) => {
      const value = valueOf(clinical, field.key);
      if (field.identifying || value === countedValue(clinical, field)) return [];
      return `${field.key} ${value}${implausibility(field, value) ? ' (implausible)' : ''}`;
    });
  return [
    text('woman', 'The same for the linked recordings of one woman.', ({ link }) => link?.woman),
    text('birth', 'The same for twins.', ({ link }) => link?.birth),
    text(
      'clinical_caveats',
      'Limits, whose own column holds the bound, and implausible values, whose own column is empty.',
      (subject) => caveatsOf(subject).join('; '),
    ),
  ];
}

function scoreColumns(scores: ScoreColumn[]): SubjectColumn[] {
  return scores.map(({ values, ...about }) => ({ ...about, unit: '', of: ({ index }) => values[index] }));
}

const TIMING_COLUMNS: SubjectColumn[] = [
  number(
    'period_start_s',
    's',
    'Where the analysed period starts, from the start of the trace.',
    ({ period }) => period?.start,
  ),
  number('period_end_s', 's', 'Where it ends.', ({ period }) => period?.end),
  ...METHODS.map(({ id, title }): SubjectColumn =>
    number(
      `stops_before_end_s.${id}`,
      's',
      `${title}: from the last usable window to the end of the trace.`,
      (subject) => lagOf(allWindowsOf(subject, id), subject.recording.durationS),
    ),
  ),
];

function medianColumns(results: StudyResults): SubjectColumn[] {
  return METHODS.flatMap((method) =>
    method
      .features(valuesOf(method, results.evaluation.settings.overrides))
      .map(({ key, label, unit }): SubjectColumn =>
        number(
          `median.${method.id}.${key}`,
          unit,
          `${method.title}, ${label}: the median over all windows.`,
          (subject) =>
            medianOf(
              windowsOf(subject, method.id)
                .map(({ features }) => features?.[key] ?? NaN)
                .filter((value) => !Number.isNaN(value)),
            ),
        ),
      ),
  );
}

/** The user's own fields come after the scores, so that none of those moves when one is added. */
export function subjectsTable(results: StudyResults): DataTable {
  const { subjects } = results.evaluation;
  const fields = allFields(results.evaluation.settings.fields);
  const columns = [
    ...GROUP_COLUMNS,
    ...BUILT_IN_FIELDS.map(clinicalColumn),
    ...scoreColumns(subjectScores(results.evaluation)),
    ...medianColumns(results),
    ...SOURCE_COLUMNS,
    ...COMPUTED_CLASS_COLUMNS,
    ...TIMING_COLUMNS,
    ...scoreColumns(furtherScores(results.evaluation)),
    caveatsColumn<{ id: string }>(
      subjects.map(({ recording }) => recording),
      ({ id }) => id,
    ),
  ];
  for (const own of fields.slice(BUILT_IN_FIELDS.length).map(clinicalColumn)) {
    while (columns.some(({ key }) => key === own.key)) own.key = `clinical.${own.key}`;
    columns.push(own);
  }
  for (const column of registerColumns(fields)) {
    // A field of the user's keeps its name.
    while (columns.some(({ key }) => key === column.key)) column.key = `partum.${column.key}`;
    columns.push(column);
  }
  const rows = subjectOrder(results).map(({ index }) => ({ ...subjects[index], index }));
  return dataTable(
    'subjects',
    'One row for each recording: its group, clinical data and computed scores.',
    rows,
    columns,
  );
}
