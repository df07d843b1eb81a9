import * as z from 'zod';
import { ROW_SCHEMAS, TABLE_NAMES, type Row, type TableName } from './tables';

/** `put` inserts a row or replaces the one with its key; `remove` deletes the row with its key. */
export type Edit = {
  [Table in TableName]: { table: Table; action: 'put' | 'remove'; row: Row<Table> };
}[TableName];

/** What an edit did to one row. Undo, the audit trail and the window's copy of the study all run on these. */
export type RowChange = {
  [Table in TableName]: { table: Table; before: Row<Table> | null; after: Row<Table> | null };
}[TableName];

/** The descriptions of what Undo and Redo would do. */
export interface History {
  undo: string | null;
  redo: string | null;
}

/** Where some changes lie, if that is one recording. */
export interface Place {
  recording: string;
  /** The labels on the strip that they touch, as they are now or else as they were. */
  labels: { id: string; startS: number; endS: number }[];
}

/** A step that was undone or redone. */
export interface Travelled {
  description: string;
  place: Place | null;
}

export function put<Table extends TableName>(table: Table, row: Row<Table>): Edit {
  return { table, action: 'put', row } as Edit;
}

export function remove<Table extends TableName>(table: Table, row: Row<Table>): Edit {
  return { table, action: 'remove', row } as Edit;
}

const [firstVariant, ...otherVariants] = TABLE_NAMES.map((table) =>
  z.strictObject({ table: z.literal(table), action: z.enum(['put', 'remove']), row: ROW_SCHEMAS[table] }),
);

export const editSchema = z.discriminatedUnion('table', [firstVariant, ...otherVariants]) as z.ZodType<
  Edit,
  Edit
>;
