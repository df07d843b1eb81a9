import * as z from 'zod';
import type { Database, Operation } from './database';
import { MIGRATIONS } from './migrations';
import { ROW_TABLES, type Column, type RowTable } from './row-codec';

/** "PTUM", in the header's `application_id`. */
export const APPLICATION_ID = 0x5054554d;
/** In the header's `user_version`. Any change to `TABLES` needs a new step in `MIGRATIONS`. */
const FORMAT_VERSION = MIGRATIONS.length + 1;
export const PAGE_BYTES = 4096;

export interface SqlTable {
  name: string;
  /** Name and declaration. */
  columns: [string, string][];
  key: string[];
  /** Small rows are stored in their key's own tree. */
  clustered?: boolean;
}

const SQL_TYPES: Record<Column['kind'], string> = {
  text: 'TEXT',
  number: 'REAL',
  boolean: 'INTEGER',
  scalar: '',
  json: 'TEXT',
};

/** SQLite adds a column to a table only with a default. */
const defaultOf = (schema: z.ZodType): string =>
  schema instanceof z.ZodDefault ? ` DEFAULT '${JSON.stringify(schema.parse(undefined))}'` : '';

function sqlTableOf({ name, columns, key }: RowTable): SqlTable {
  return {
    name,
    columns: columns.map(({ name, kind, nullable, schema }) => [
      name,
      `${SQL_TYPES[kind]}${nullable ? '' : ' NOT NULL'}${defaultOf(schema)}`.trim(),
    ]),
    key: key.map((column) => column.name),
    clustered: key.length > 1,
  };
}

const [TEXT, INTEGER, BLOB] = ['TEXT NOT NULL', 'INTEGER NOT NULL', 'BLOB NOT NULL'];

function table(name: string, key: string[], columns: Record<string, string>, clustered = false): SqlTable {
  return { name, key, columns: Object.entries(columns), clustered };
}

export const TABLES: SqlTable[] = [
  // First, so that it lies on the second page and the file's first bytes tell one state from another.
  table('revision', ['one'], { one: INTEGER, sequence: INTEGER, token: TEXT }),
  ...Object.values(ROW_TABLES).map(sqlTableOf),
  table('signals', ['content_hash', 'channel'], {
    content_hash: TEXT,
    channel: TEXT,
    rate_hz: 'REAL',
    encoding: TEXT,
    data: BLOB,
  }),
  table('result_parameters', ['id'], { id: TEXT, parameters: TEXT }),
  table('results', ['key'], {
    key: TEXT,
    content_hash: TEXT,
    method: TEXT,
    version: INTEGER,
    parameters_id: TEXT,
    transform_key: TEXT,
    computed_at: TEXT,
    windows: TEXT,
    findings: BLOB,
  }),
  table('transforms', ['key'], { key: TEXT, data: BLOB }),
  table('audit', ['number'], {
    number: INTEGER,
    id: TEXT,
    at: TEXT,
    author: TEXT,
    description: TEXT,
    merge_id: 'TEXT',
  }),
  table('audit_changes', ['entry', 'position'], {
    entry: INTEGER,
    position: INTEGER,
    table_name: TEXT,
    recording: 'TEXT',
    old_row: 'TEXT',
    new_row: 'TEXT',
  }),
];

const quoted = (names: string[]): string => names.map((name) => `"${name}"`).join(', ');

export function createTableSql({ name, columns, key, clustered }: SqlTable): string {
  const declared = columns.map(([column, type]) => `"${column}" ${type}`).join(', ');
  return `CREATE TABLE ${name} (${declared}, PRIMARY KEY (${quoted(key)}))${clustered ? ' WITHOUT ROWID' : ''}`;
}

const index = (tableName: string, ...columns: string[]): [string, string] => {
  const name = `${tableName}_by_${columns[0]}`;
  return [name, `CREATE INDEX ${name} ON ${tableName} (${columns.join(', ')})`];
};

const view = (name: string, select: string): [string, string] => [name, `CREATE VIEW ${name} AS ${select}`];

/** Indexes and views hold no data of their own, so opening makes them afresh wherever they differ. */
export const DERIVED = new Map([
  index('recordings', 'content_hash'),
  index('marks', 'recording', 'annotator'),
  index('rejections', 'recording'),
  index('classes', 'recording'),
  index('blood_samples', 'recording'),
  index('protocol', 'recording'),
  index('results', 'content_hash', 'method', 'parameters_id', 'computed_at'),
  index('audit', 'id'),
  view(
    'windows',
    `SELECT recordings.id AS recording, method, parameters_id,
  json_extract(w.value, '$.start') AS start_s, json_extract(w.value, '$.end') AS end_s,
  json_extract(w.value, '$.measured') AS measured, json_extract(w.value, '$.skipped') AS skipped,
  json_extract(w.value, '$.features') AS features
FROM recordings JOIN results USING (content_hash), json_each(results.windows) AS w
WHERE NOT deleted AND results.key = (
  SELECT key FROM results AS same
  WHERE (same.content_hash, same.method, same.parameters_id) = (results.content_hash, results.method, results.parameters_id)
  ORDER BY computed_at DESC LIMIT 1)`,
  ),
  view(
    'window_features',
    `SELECT recording, method, parameters_id, start_s, end_s, measured, f.key AS feature, f.value AS value
FROM windows, json_each(windows.features) AS f`,
  ),
]);

export function createSchema(db: Database): void {
  db.exec(`PRAGMA page_size = ${PAGE_BYTES}; PRAGMA application_id = ${APPLICATION_ID};`);
  db.exec(`PRAGMA user_version = ${FORMAT_VERSION}`);
  db.exec([...TABLES.map(createTableSql), ...DERIVED.values()].join(';'));
}

const STATEMENTS = new Map(
  TABLES.map(({ name, key }) => [
    name,
    {
      // By the number of values: a journal of an older format is replayed into the tables of that format.
      put: (count: number) => `INSERT OR REPLACE INTO ${name} VALUES (?${', ?'.repeat(count - 1)})`,
      remove: `DELETE FROM ${name} WHERE ${key.map((column) => `"${column}" = ?`).join(' AND ')}`,
    },
  ]),
);

/** `put` takes every column's value, `remove` the key's. */
export function applyOperation(db: Database, [action, tableName, values]: Operation): void {
  const statements = STATEMENTS.get(tableName);
  if (!statements) throw new Error(`There is no table ${tableName}.`);
  db.run(action === 'put' ? statements.put(values.length) : statements.remove, values);
}
