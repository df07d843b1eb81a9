import type { Database, SqlValue } from './database';
import { fromSql, ROW_TABLES, type Column } from './row-codec';
import { createTableSql, DERIVED, TABLES } from './schema';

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

/** Anything that would run, or refuse a row, when the study is read or edited. An analyst's own tables and views may stay. */
export function findActiveContent(db: Database): string | null {
  for (const { type, name, table, sql } of schemaOf(db)) {
    const ours = TABLES.some((known) => known.name === table);
    const plain =
      type === 'index'
        ? !ours || /^CREATE INDEX [^()]+\([^()]+\)$/i.test(sql)
        : /^CREATE (TABLE|VIEW) /i.test(sql) && !(type === 'table' && /\b(CHECK|AS)\s*\(/i.test(sql));
    if (!plain) return `it holds a ${type} that Partum did not make (${name})`;
  }
  return null;
}

export function findDamagedPage(db: Database, pragma: 'quick_check' | 'integrity_check'): string | null {
  const report = db.value<string>(`PRAGMA ${pragma}(1)`);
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

function fits(column: Column, value: SqlValue): boolean {
  try {
    return column.schema.safeParse(fromSql(column, value)).success;
  } catch {
    return false;
  }
}

/** SQLite stores any value in any column, so every value is checked before the product relies on its type. */
export function findMisshapenValue(db: Database): string | null {
  const complaint = (table: string, column: string): string =>
    `the column ${column} of its table ${table} holds a value that does not belong there`;
  for (const { name: table, columns } of TABLES) {
    const tests = columns.map(([column, declaration]) => {
      const type = SQLITE_TYPES.get(declaration.split(' ')[0]);
      const wrong = type ? `typeof("${column}") NOT IN ('${type}', 'null')` : `typeof("${column}") = 'blob'`;
      return `WHEN ${wrong}${type === 'real' ? ` OR abs("${column}") = 9e999` : ''} THEN '${column}'`;
    });
    const column = db.value<string>(
      `SELECT CASE ${tests.join(' ')} END AS bad FROM ${table} WHERE bad NOTNULL LIMIT 1`,
    );
    if (column) return complaint(table, column);
  }
  for (const { name: table, columns } of Object.values(ROW_TABLES)) {
    for (const column of columns) {
      // A number can only be out of range, so its extremes decide. Other values mostly repeat.
      const values =
        column.kind === 'number'
          ? db
              .all(`SELECT min("${column.name}"), max("${column.name}") FROM ${table}`)[0]
              .filter((value) => value !== null)
          : db.column(`SELECT DISTINCT "${column.name}" FROM ${table}`);
      if (!values.every((value) => fits(column, value))) return complaint(table, column.name);
    }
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
