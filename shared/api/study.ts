import * as z from 'zod';
import type { Recording } from '#shared/signal/recording';
import { editSchema, type Travelled } from '#shared/study/edits';
import { TABLE_NAMES, type ClinicalRecord, type Row, type TableName } from '#shared/study/tables';
import { call } from './call';

export interface MarkCount {
  recording: string;
  annotator: string;
  count: number;
}

export const studyCalls = {
  'study.rows': call(z.object({ table: z.enum(TABLE_NAMES), recording: z.string().optional() })).returns<
    Row<TableName>[]
  >(),
  'study.clinical': call(z.null()).returns<[recording: string, ClinicalRecord][]>(),
  'study.markCounts': call(z.null()).returns<MarkCount[]>(),
  'study.signals': call(z.object({ recording: z.string() })).returns<Recording>(),
  'study.edit': call(
    z.object({ description: z.string().min(1).max(500), edits: z.array(editSchema) }),
  ).returns(),
  'study.undo': call(z.null()).returns<Travelled | null>(),
  'study.redo': call(z.null()).returns<Travelled | null>(),
};
