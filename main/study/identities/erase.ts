import { group } from 'd3-array';
import * as z from 'zod';
import { clinicalKeyOf } from '#main/formats/clinical-names';
import { parseName, wordsOf } from '#main/formats/names';
import { identifiersIn, isIdentifyingEntry } from '#main/formats/sheets/identifiers';
import type { ErasableField, Erasure } from '#shared/api/identities';
import { UsageError, UserError } from '#shared/errors';
import { countOf } from '#shared/format';
import { COHORT_DEFINITION, type CohortDefinition } from '#shared/groups/definition';
import { parseRule } from '#shared/groups/parse-rule';
import { variablesIn } from '#shared/groups/rule';
import { findVariable, variablesOf } from '#shared/groups/variables';
import { calculator } from '#shared/study/calculated';
import { allFields, field, inputsOf, type ClinicalField } from '#shared/study/clinical-fields';
import { formatClinicalValue, valueOf } from '#shared/study/clinical-values';
import { put, type Edit } from '#shared/study/edits';
import { putSetting, setting } from '#shared/study/settings';
import type { Database } from '../sql/database';
import { removeOtherResults } from '../sql/results';
import { applyEdits, selectRows } from '../sql/rows';
import { applyOperation } from '../sql/schema';
import type { Study } from '../study';
import {
  definitionIn,
  ERASED,
  idsInSettings,
  inFreeText,
  replaceInDescriptions,
  replacer,
  rulesOf,
  withLayouts,
} from './mentions';
import { forgetEarlierIds } from './rename';
import { byRecording, everyVersion, reviseRows } from './revise';
import type { Rewrite } from './rewrite';

/** What a copy made earlier must not bring back: the hashes of signals, and the keys of fields. */
export const ERASURES = setting(
  'team.erased',
  z.object({ signals: z.array(z.string()), fields: z.array(z.string()), headers: z.boolean() }),
  {
    signals: [],
    fields: [],
    headers: false,
  },
);

const edit = (db: Database, edits: Edit[]): unknown =>
  applyEdits(db, (operation) => applyOperation(db, operation), edits);

/** The fields that have or had values, also removed ones, whose values live on in the audit trail. */
export function erasableFields(db: Database): (ErasableField & ClinicalField)[] {
  const present = allFields(selectRows(db, 'fields'));
  const past = new Map(everyVersion(db, 'fields').map((known) => [known.key, known]));
  const values = group(everyVersion(db, 'clinical'), (row) => row.field);
  return [...new Set([...past.keys(), ...values.keys()])].map((key) => {
    const rows = values.get(key) ?? [];
    const recordings = new Set(rows.map(({ recording }) => recording)).size;
    const now = present.find((known) => known.key === key);
    if (now) return { ...now, removed: false, recordings };
    const was = past.get(key) ?? field(key, key, { type: 'text' });
    const texts = [...new Map(rows.map(({ recording, value }) => [recording, String(value)])).values()];
    return {
      ...was,
      identifying: was.identifying || identifiersIn(was.label, texts) !== null,
      removed: true,
      recordings,
    };
  });
}

/** `fields` must have those too that are gone. A rule that cannot be read may name anything. */
function usesAny(
  definition: CohortDefinition,
  keys: ReadonlySet<string>,
  fields: readonly ClinicalField[],
): boolean {
  const variables = variablesOf(fields);
  const named = rulesOf(definition).flatMap((rule) => {
    try {
      return variablesIn([parseRule(rule, variables)]).map(({ key }) => key);
    } catch {
      return [...keys].filter((key) => rule.toLowerCase().includes(key));
    }
  });
  return [...named, ...(definition.matching?.on ?? []).map((on) => on.field)].some((key) => keys.has(key));
}

/** An age that was calculated from a date of birth stays, as plain values. */
function keepCalculated(study: Study, keys: ReadonlySet<string>): Edit[] {
  const fields = allFields(study.rows('fields'));
  const dependent = fields.filter(
    (known) => !keys.has(known.key) && inputsOf(known).some((key) => keys.has(key)),
  );
  if (dependent.length === 0) return [];
  const calculated = calculator(fields);
  const values = [...study.clinicalRecords()].flatMap(([recording, stored]) => {
    const record = calculated(stored);
    return dependent.flatMap(({ key }) => {
      const value = valueOf(record, key);
      return value === undefined ? [] : put('clinical', { recording, field: key, value });
    });
  });
  return [...dependent.map((known) => put('fields', { ...known, formula: '' })), ...values];
}

/** `headers` also drops every entry of a file's header that looks identifying. */
export function eraseFields(db: Database, keys: ReadonlySet<string>, { headers = false } = {}): void {
  const known = erasableFields(db);
  const erased = new Map(known.filter(({ key }) => keys.has(key)).map((each) => [each.key, each]));
  const labels = new Set([...erased.values()].map(({ label }) => wordsOf(label)));
  const verdicts = new Map<string, boolean>();
  const namesErased = (name: string): boolean => {
    if (!verdicts.has(name))
      verdicts.set(name, labels.has(wordsOf(name)) || keys.has(clinicalKeyOf(parseName(name)) ?? ''));
    return verdicts.get(name) === true;
  };
  const identifiers = group(
    everyVersion(db, 'clinical').filter((row) => erased.get(row.field)?.identifying),
    (row) => row.recording,
  );
  const replacers = new Map(
    [...identifiers].map(([id, rows]) => [
      id,
      replacer(
        rows.flatMap(({ field: key, value }) =>
          [String(value), formatClinicalValue(erased.get(key) ?? known[0], value)].map(
            (text) => [text, ERASED] as const,
          ),
        ),
      ),
    ]),
  );
  const fields = [...allFields([]), ...known];
  const own = new Set([...keys].filter((key) => !allFields([]).some((builtIn) => builtIn.key === key)));
  reviseRows(
    db,
    {
      fields: (row) => (keys.has(row.key) ? null : row),
      clinical: (row) => (keys.has(row.field) ? null : row),
      headers: (row) => ({
        ...row,
        fields: row.fields.filter(
          (entry) => !namesErased(entry[0]) && !(headers && isIdentifyingEntry(entry)),
        ),
      }),
      settings(row) {
        const definition = definitionIn(row);
        if (definition) return usesAny(definition, own, fields) ? null : row;
        return withLayouts(row, (seen) => ({
          ...seen,
          keyField: seen.keyField !== undefined && own.has(seen.keyField) ? undefined : seen.keyField,
          roles: seen.roles.filter(([, role]) => !own.has(role)),
          recodings: seen.recodings.filter(([role]) => !keys.has(role)),
          kept: seen.kept.filter(([key]) => !keys.has(key)),
        }));
      },
    },
    inFreeText(
      (id) => replacers.get(id),
      (key) => fields.some((each) => each.key === key && each.type === 'text' && !each.identifying),
    ),
  );
}

/** A joined recording holds the signals of its parts, and a deleted duplicate those of its original. */
function withSameSignals(db: Database, ids: Iterable<string>): Set<string> {
  const [recordings, joins] = [selectRows(db, 'recordings'), everyVersion(db, 'joins')];
  const all = new Set(ids);
  for (const id of all) {
    const hash = recordings.find((row) => row.id === id)?.contentHash;
    for (const other of recordings) {
      const isPart = joins.some(({ recording, part }) => recording === id && part === other.id);
      if (other.deleted && (isPart || other.contentHash === hash)) all.add(other.id);
    }
    for (const { recording, part } of joins) if (part === id) all.add(recording);
  }
  return all;
}

export function eraseRecordings(db: Database, ids: ReadonlySet<string>): void {
  const replacements = new Map([...ids].map((id) => [id, ERASED]));
  forgetEarlierIds(db, replacements);
  replaceInDescriptions(db, replacements);
  reviseRows(
    db,
    byRecording((row) => (ids.has(row.recording) ? null : row)),
    { recordings: (row) => (ids.has(row.id) ? null : row) },
    idsInSettings((id) => (ids.has(id) ? null : id)),
  );
  db.exec('DELETE FROM signals WHERE content_hash NOT IN (SELECT content_hash FROM recordings)');
  const kept = db.column<string>(
    'SELECT key FROM results WHERE content_hash IN (SELECT content_hash FROM recordings)',
  );
  removeOtherResults(db, (operation) => applyOperation(db, operation), new Set(kept));
}

/** Throws, before anything is touched, where it cannot be done. `warnings` say what it leaves. */
export function planErasure(study: Study, erasure: Erasure): Rewrite & { warnings: string[] } {
  const erasable = erasableFields(study.db);
  const nameable = variablesOf([...erasable, ...allFields([])]).slice(
    0,
    erasable.length + allFields([]).length,
  );
  const fields = [
    ...erasure.fields.map((name) => {
      const found = findVariable(nameable, name);
      if (found) return found;
      throw new UsageError(
        `The study has no field “${name}”. It has ${erasable.map(({ key }) => key).join(', ') || 'none'}.`,
      );
    }),
    ...erasable.filter(({ identifying }) => identifying && erasure.identifying),
  ];
  const keys = new Set(fields.map(({ key }) => key));
  const recordings = study.rows('recordings');
  const unknown = erasure.recordings.find((id) => !recordings.some((row) => row.id === id));
  if (unknown !== undefined) throw new UserError(`The study has no recording ${unknown}.`);
  const used = fields.find(
    ({ key }) =>
      !allFields([]).some((builtIn) => builtIn.key === key) &&
      usesAny(study.setting(COHORT_DEFINITION), new Set([key]), [...allFields([]), ...erasable]),
  );
  if (used)
    throw new UserError(`The groups use ${used.label}. Take it out of their rules and matching first.`);

  const ids = withSameSignals(study.db, erasure.recordings);
  const [calculated, before] = [keepCalculated(study, keys), study.setting(ERASURES)];
  const hashes = recordings.filter(({ id }) => ids.has(id)).map(({ contentHash }) => contentHash);
  const named = study
    .rows('clinical')
    .filter(({ field: key }) => fields.some((each) => each.key === key && each.identifying))
    .filter(
      ({ recording, value }) =>
        !ids.has(recording) && replacer([[String(value), ERASED]])(recording) !== recording,
    );
  const what = [
    keys.size > 0 &&
      `the ${keys.size === 1 ? 'field' : 'fields'} ${[...new Set(fields.map(({ label }) => label))].join(', ')}`,
    erasure.identifying && 'what identifies in the headers',
    ids.size > 0 && countOf(ids.size, 'recording'),
  ];
  return {
    description: `Erase for good: ${what.filter(Boolean).join('; ')}`,
    forgets: true,
    warnings:
      named.length > 0
        ? [
            `An erased value is also in the id of ${countOf(new Set(named.map(({ recording }) => recording)).size, 'recording')}. Pseudonymise the study to remove it there.`,
          ]
        : [],
    apply(db) {
      const erasures = {
        signals: [...new Set([...before.signals, ...hashes])],
        fields: [...new Set([...before.fields, ...keys])],
        headers: before.headers || erasure.identifying,
      };
      edit(db, [...calculated, putSetting(ERASURES, erasures)]);
      if (keys.size > 0 || erasure.identifying) eraseFields(db, keys, { headers: erasure.identifying });
      if (ids.size > 0) eraseRecordings(db, ids);
    },
  };
}
