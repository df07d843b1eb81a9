import type { AnnotatorSummary } from '#shared/api/team';
import { UserError } from '#shared/errors';
import { put, remove, type Edit } from '#shared/study/edits';
import { BLINDED, putSetting } from '#shared/study/settings';
import { CONSENSUS } from '#shared/study/tables';
import { LABEL_TABLES, rehomed, type Labels } from '#shared/team/labels';
import { ISSUED_COPIES } from '#shared/team/settings';
import type { Study } from '../study';

/** Everyone who is listed or has labelled anything, with their work on the recordings that are not deleted. */
export function listAnnotators({ db }: Study): AnnotatorSummary[] {
  const countsOf = (table: string, counted: string) =>
    new Map(
      db.all<[string, number]>(
        `SELECT annotator, count(${counted}) FROM ${table}
         WHERE recording NOT IN (SELECT id FROM recordings WHERE deleted) GROUP BY annotator`,
      ),
    );
  const [marks, classed, reviewed] = [
    countsOf('marks', '*'),
    countsOf('classes', 'DISTINCT recording'),
    countsOf('reviews', '*'),
  ];
  const owners = LABEL_TABLES.map((table) => `SELECT annotator FROM ${table}`);
  return db.column<string>(['SELECT name FROM annotators', ...owners].join(' UNION ')).map((name) => ({
    name,
    marks: marks.get(name) ?? 0,
    classed: classed.get(name) ?? 0,
    reviewed: reviewed.get(name) ?? 0,
  }));
}

export function labelsOf(study: Study, annotator: string): Labels {
  return {
    marks: study.rows('marks', { annotator }),
    classes: study.rows('classes', { annotator }),
    rejections: study.rows('rejections', { annotator }),
    reviews: study.rows('reviews', { annotator }),
  };
}

function requireFreeName(study: Study, name: string, except?: string): void {
  if (study.setting(BLINDED)) throw new UserError('A blinded copy belongs to one annotator.');
  const taken = [CONSENSUS, ...listAnnotators(study).map((annotator) => annotator.name)].find(
    (other) => other !== except && other.toLowerCase() === name.toLowerCase(),
  );
  if (taken) throw new UserError(`The name “${taken}” is taken.`);
}

export function addAnnotator(study: Study, author: string, name: string): void {
  requireFreeName(study, name);
  study.edit(author, `Add the annotator ${name}`, [put('annotators', { name, note: '' })]);
}

export function renameAnnotator(study: Study, author: string, from: string, to: string): void {
  if (from === CONSENSUS) throw new UserError('The consensus layer keeps its name.');
  requireFreeName(study, to, from);
  const labels = LABEL_TABLES.flatMap((table) =>
    study.rows(table, { annotator: from }).flatMap((row): Edit[] => {
      const renamed = rehomed(row, { annotator: to });
      return 'id' in row && 'id' in renamed && row.id === renamed.id
        ? [put(table, renamed)]
        : [remove(table, row), put(table, renamed)];
    }),
  );
  const entry = study.rows('annotators', { name: from }).at(0) ?? { name: from, note: '' };
  // A copy that is still out comes back under the old name.
  const copies = study
    .setting(ISSUED_COPIES)
    .map((copy) => (copy.annotator === from ? { ...copy, annotator: to } : copy));
  study.edit(author, `Rename ${from} to ${to}`, [
    remove('annotators', entry),
    put('annotators', { ...entry, name: to }),
    ...labels,
    ...(copies.length > 0 ? [putSetting(ISSUED_COPIES, copies)] : []),
  ]);
}
