import { UserError } from '#shared/errors';
import type { Edit, RowChange } from '#shared/study/edits';
import { ROW_SCHEMAS, type Row, type TableName } from '#shared/study/tables';
import type { Database, Write } from './database';
import { decodeRow, encodeRow, ROW_TABLES, type Column } from './row-codec';

const names = (columns: Column[], suffix = ''): string[] => columns.map(({ name }) => `"${name}"${suffix}`);

export function selectRows<Table extends TableName>(
  db: Database,
  table: Table,
  where: Partial<Row<Table>> = {},
): Row<Table>[] {
  const { name, columns, key } = ROW_TABLES[table];
  const given = columns.filter(({ property }) => (where as Record<string, unknown>)[property] !== undefined);
  const filter = given.length > 0 ? `WHERE ${names(given, ' IS ?').join(' AND ')}` : '';
  return db
    .all(`SELECT * FROM ${name} ${filter} ORDER BY ${names(key).join(', ')}`, encodeRow(given, where))
    .map((values) => decodeRow(table, values));
}

const SELECT_BY_KEY = new Map(
  Object.values(ROW_TABLES).map(({ name, key }) => [
    name,
    `SELECT * FROM ${name} WHERE ${names(key, ' = ?').join(' AND ')}`,
  ]),
);

/** The stored row that has the key of `like`. */
export function findRow<Table extends TableName>(
  db: Database,
  table: Table,
  like: Row<Table>,
): Row<Table> | null {
  const { name, key } = ROW_TABLES[table];
  const values = db.all(SELECT_BY_KEY.get(name) ?? '', encodeRow(key, like)).at(0);
  return values ? decodeRow(table, values) : null;
}

/** A row that opening would refuse must never be stored. */
function checkRow(table: TableName, row: unknown): void {
  const issue = ROW_SCHEMAS[table].safeParse(row).error?.issues[0];
  if (issue)
    throw new UserError(`A row of ${table} cannot be stored: ${issue.path.join('.')}: ${issue.message}.`);
}

/** Makes the edits in order, and gives what they changed. */
export function applyEdits(db: Database, write: Write, edits: readonly Edit[]): RowChange[] {
  const changes: RowChange[] = [];
  for (const { table, action, row } of edits) {
    const { name, columns, key } = ROW_TABLES[table];
    const values = encodeRow(action === 'put' ? columns : key, row);
    const before = findRow(db, table, row);
    const after = action === 'put' ? decodeRow(table, values) : null;
    if (after) checkRow(table, after);
    if (before && after ? JSON.stringify(before) === JSON.stringify(after) : before === after) continue;
    write([action, name, values]);
    changes.push({ table, before, after } as RowChange);
  }
  return changes;
}
