import * as z from 'zod';
import { put, type Edit } from './edits';

/** A typed entry of the study's `settings` table. Each feature declares its own. */
export interface Setting<Value> {
  key: string;
  schema: z.ZodType<Value>;
  fallback: Value;
}

export function setting<Value>(key: string, schema: z.ZodType<Value>, fallback: Value): Setting<Value> {
  return { key, schema, fallback };
}

/** A study is untrusted input, so a stored value of the wrong shape reads as the fallback. */
export function readSetting<Value>({ schema, fallback }: Setting<Value>, stored: unknown): Value {
  const parsed = schema.safeParse(stored);
  return parsed.success ? parsed.data : fallback;
}

export function putSetting<Value>({ key }: Setting<Value>, value: Value): Edit {
  return put('settings', { key, value });
}

/** True in a copy made for an annotator: it holds no outcomes, and blind mode cannot be switched off. */
export const BLINDED = setting('blinded', z.boolean(), false);

/** The parameters that the cohort is analysed with: `fromStored` reads them, `toStored` writes them. */
export const COHORT_PARAMETERS = setting('parameters', z.record(z.string(), z.unknown()).nullable(), null);

/** The centre, in seconds, of the window that stands for a recording's healthy state in a method. */
export function referenceSetting(method: string, recording: string): Setting<number | null> {
  return setting(`${method}.reference/${recording}`, z.number().nullable(), null);
}

/** One setting for each open conflict of a merge, under this prefix. */
export const CONFLICT_SETTINGS = 'team.conflict/';
