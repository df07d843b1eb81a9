import { isModel } from '#shared/cohort/model/model';
import { rulesOf } from '#shared/cohort/rules';
import { isMissing } from '#shared/reasons/reason';
import { UNFITTED, type Rule } from '#shared/scores/rule';
import { fitRule, scoreOf, valueOf } from '#shared/scores/scoring';
import type { StudyResults, StudyRows } from '../content';
import { dataTable, number, recordingColumn, simulatedColumn, text, type DataTable } from './data-table';
import { subjectOrder } from './windows';

type SubjectRow = ReturnType<typeof subjectOrder>[number];

export function modelInputsTable({ recordings }: StudyRows, results: StudyResults): DataTable {
  const { settings, subjects } = results.evaluation;
  const all = rulesOf(settings).flatMap((rule): readonly Rule[] => (isModel(rule) ? rule.inputs : []));
  const inputs = [...new Map(all.map((input) => [input.name, input])).values()].map((input) => {
    // Most have nothing to fit, and are read fastest a subject at a time.
    const fitted = input.fit === UNFITTED.fit ? null : fitRule({ ...input, threshold: 0 }, subjects);
    return number<SubjectRow>(input.name, '', `${input.label}.`, ({ index }) =>
      valueOf(fitted ? fitted.scores[index] : scoreOf(input, null, subjects[index])),
    );
  });
  return dataTable(
    'model-inputs',
    'One row for each recording: the model’s inputs, then the automatic model’s candidates, before clipping, imputation and scaling.',
    subjectOrder(results),
    [
      recordingColumn(),
      text('group', 'case or control.', ({ index }) => subjects[index].group),
      ...inputs,
      simulatedColumn(recordings),
    ],
  );
}

export function foldsTable({ recordings }: StudyRows, results: StudyResults): DataTable {
  const { crossValidated, subjects } = results.evaluation;
  const order = subjectOrder(results);
  const rows = Object.entries(crossValidated ?? {}).flatMap(([score, found]) =>
    (isMissing(found) ? [] : found.runs).flatMap((run, repeat) =>
      order.flatMap(({ recording, index }) => {
        const fold = isMissing(found) ? null : found.folds[repeat][index];
        return fold === null ? [] : { recording, index, score, repeat, fold, value: run[index] };
      }),
    ),
  );
  return dataTable(
    'folds',
    'One row for each subject in each repeat of the cross-validation of each fitted score.',
    rows,
    [
      recordingColumn(),
      text('group', 'case or control.', ({ index }) => subjects[index].group),
      text('score', 'Its name, as in subjects.csv.', ({ score }) => score),
      number('repeat', '', 'From 1.', ({ repeat }) => repeat + 1),
      number('fold', '', 'The fold in which the subject was held out, from 1.', ({ fold }) => fold + 1),
      number('held_out', '', 'Its score from the fit on the other folds.', ({ value }) => value),
      simulatedColumn(recordings),
    ],
  );
}
