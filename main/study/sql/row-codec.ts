import * as z from 'zod';
import { PRIMARY_KEYS, ROW_SCHEMAS, TABLE_NAMES, type Row, type TableName } from '#shared/study/tables';
import type { SqlValue } from './database';

export interface Column {
  property: string;
  name: string;
  /** `scalar` is a number or text, stored as whichever it is. */
  kind: 'text' | 'number' | 'boolean' | 'scalar' | 'json';
  nullable: boolean;
  schema: z.ZodType;
}

export interface RowTable {
  name: string;
  columns: Column[];
  key: Column[];
}

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function columnOf(property: string, schema: z.ZodType): Column {
  const nullable = schema instanceof z.ZodNullable;
  const inner = nullable ? schema.unwrap() : schema;
  let kind: Column['kind'] = 'json';
  if (inner instanceof z.ZodString || inner instanceof z.ZodEnum) kind = 'text';
  if (inner instanceof z.ZodNumber) kind = 'number';
  if (inner instanceof z.ZodBoolean) kind = 'boolean';
  if (inner instanceof z.ZodUnion) kind = 'scalar';
  return { property, name: snakeCase(property), kind, nullable, schema };
}

function rowTableOf(table: TableName): RowTable {
  const columns = Object.entries<z.ZodType>(ROW_SCHEMAS[table].shape).map((entry) => columnOf(...entry));
  const key = PRIMARY_KEYS[table].flatMap((part) => columns.filter(({ property }) => property === part));
  return { name: snakeCase(table), columns, key };
}

/** How each kind of row that users edit lies in SQLite. */
export const ROW_TABLES = Object.fromEntries(
  TABLE_NAMES.map((table) => [table, rowTableOf(table)]),
) as Record<TableName, RowTable>;

/** SQLite's text ends at a NUL, has no place for half a surrogate pair, and loses a leading byte order mark. */
export function storableText(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/[\0\p{Surrogate}]/gu, '\uFFFD');
}

function toSql({ kind, nullable }: Column, value: unknown): SqlValue {
  if (value === null && nullable) return null;
  if (kind === 'json') return JSON.stringify(value);
  return typeof value === 'string' ? storableText(value) : Number(value);
}

export function fromSql({ kind }: Column, value: SqlValue): unknown {
  if (value === null) return null;
  if (kind === 'json') return JSON.parse(String(value));
  return kind === 'boolean' ? value !== 0 : value;
}

export function encodeRow(columns: Column[], row: object): SqlValue[] {
  return columns.map((column) => toSql(column, (row as Record<string, unknown>)[column.property]));
}

export function decodeRow<Table extends TableName>(table: Table, values: SqlValue[]): Row<Table> {
  const row: Record<string, unknown> = {};
  ROW_TABLES[table].columns.forEach(
    (column, index) => (row[column.property] = fromSql(column, values[index])),
  );
  return row as Row<Table>;
}
