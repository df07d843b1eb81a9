import * as z from 'zod';
import { messageOf } from '#shared/errors';
import type { Database, SqlValue } from './database';
import { fromSql, ROW_TABLES, type Column } from './row-codec';
import { createTableSql, DERIVED, TABLES, type SqlTable } from './schema';

const SQLITE_TYPES = new Map([
  ['TEXT', 'text'],
  ['REAL', 'real'],
  ['INTEGER', 'integer'],
  ['BLOB', 'blob'],
]);

function schemaOf(db: Database) {
  return db
    .all<[string, string, string, string]>(
      'SELECT type, name, lower(tbl_name), sql FROM sqlite_master WHERE sql IS NOT NULL',
    )
    .map(([type, name, table, sql]) => ({ type, name, table, sql }));
}

/**
 * Anything that would run, or refuse a row, when the study is read or edited.
 * An analyst's own tables and views may stay, with their constraints and triggers: Partum never touches them.
 */
export function findActiveContent(db: Database): string | null {
  for (const { type, name, table, sql } of schemaOf(db)) {
    const ours = TABLES.some((known) => known.name === table);
    const plain = ours
      ? /^CREATE INDEX [^()]+\([^()]+\)$/i.test(sql) ||
        (/^CREATE TABLE /i.test(sql) && !/\b(CHECK|AS)\s*\(/i.test(sql))
      : /^CREATE (TABLE|VIEW|TRIGGER|(UNIQUE )?INDEX) /i.test(sql);
    if (!plain) return `it holds a ${type} that Partum did not make (${name})`;
  }
  return null;
}

export function findDamagedPage(db: Database, pragma: 'quick_check' | 'integrity_check'): string | null {
  const ask = (argument: string) => db.value<string>(`PRAGMA ${pragma}(${argument})`);
  let report: string | undefined;
  try {
    report = ask('1');
  } catch (error) {
    // An analyst's table may need a function or a collation that only their own program has.
    if (!/no such (function|collation)|unknown function/.test(messageOf(error))) throw error;
    report = TABLES.map(({ name }) => ask(name)).find((answer) => answer !== 'ok') ?? 'ok';
  }
  return report === 'ok' ? null : `SQLite reports “${report?.split('\n').at(-1)}”`;
}

export function findAlteredTable(db: Database): string | null {
  // Renaming a table, as a migration does, puts its name in quotes.
  const found = new Set(
    schemaOf(db).map(({ sql }) => sql.replace(/^CREATE TABLE "(\w+)"/, 'CREATE TABLE $1')),
  );
  const altered = TABLES.find((table) => !found.has(createTableSql(table)));
  return altered ? `its table ${altered.name} is missing or has other columns` : null;
}

/** SQL that is true where a value breaks the limits of its schema. */
function limitTests({ name, schema }: Column): string[] {
  const inner = schema instanceof z.ZodNullable ? schema.unwrap() : schema;
  if (inner instanceof z.ZodEnum)
    return [`"${name}" NOT IN (${inner.options.map((option) => `'${option}'`).join(', ')})`];
  if (inner instanceof z.ZodString)
    return [`length("${name}") NOT BETWEEN ${inner.minLength ?? 0} AND ${inner.maxLength ?? 1e9}`];
  if (!(inner instanceof z.ZodNumber)) return [];
  return [`abs("${name}") = 9e999`, ...(inner.safeParse(0).success ? [] : [`"${name}" <= 0`])];
}

function fits(column: Column, value: SqlValue): boolean {
  try {
    return column.schema.safeParse(fromSql(column, value)).success;
  } catch {
    return false;
  }
}

/** A column's values, but of its numbers only the two extremes, which stand for all between them. */
function telling(db: Database, table: string, { name }: Column): SqlValue[] {
  const isNumber = `typeof("${name}") IN ('integer', 'real')`;
  const [extremes] = db.all(`SELECT min("${name}"), max("${name}") FROM ${table} WHERE ${isNumber}`);
  const others = db.column(`SELECT DISTINCT "${name}" FROM ${table} WHERE NOT ${isNumber}`);
  return [...extremes, ...others].filter((value) => value !== null);
}

/** The first column with a value of the wrong type or outside its limits. SQL decides all that it can, in one pass. */
function misshapenColumn(db: Database, { name: table, columns }: SqlTable): string | undefined {
  const edited = Object.values(ROW_TABLES).find(({ name }) => name === table)?.columns ?? [];
  const cases = columns.map(([name, declaration], index) => {
    const type = SQLITE_TYPES.get(declaration.split(' ')[0]);
    const wrongType = type ? `typeof("${name}") NOT IN ('${type}', 'null')` : `typeof("${name}") = 'blob'`;
    return `WHEN ${[wrongType, ...edited.slice(index, index + 1).flatMap(limitTests)].join(' OR ')} THEN '${name}'`;
  });
  return (
    db.value<string>(`SELECT CASE ${cases.join(' ')} END AS bad FROM ${table} WHERE bad NOTNULL LIMIT 1`) ??
    edited
      .filter(({ kind }) => kind === 'json' || kind === 'scalar')
      .find((column) => !telling(db, table, column).every((value) => fits(column, value)))?.name
  );
}

/** SQLite stores any value in any column, so every value is checked before the product relies on its type. */
export function findMisshapenValue(db: Database): string | null {
  for (const table of TABLES) {
    const column = misshapenColumn(db, table);
    if (column)
      return `the column ${column} of its table ${table.name} holds a value that does not belong there`;
  }
  return null;
}

export function refreshDerived(db: Database): void {
  const found = new Map(schemaOf(db).map((entry) => [entry.name.toLowerCase(), entry]));
  for (const [name, sql] of DERIVED) {
    const entry = found.get(name);
    // An analyst's table of that name is left alone.
    if (entry?.sql === sql || entry?.type === 'table') continue;
    if (entry) db.exec(`DROP ${entry.type === 'view' ? 'VIEW' : 'INDEX'} ${name}`);
    db.exec(sql);
  }
}
