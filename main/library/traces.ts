import * as z from 'zod';
import { UsageError } from '#shared/errors';
import type { AnalysisInput } from '#shared/signal/clean';
import { mergeSpans } from '#shared/signal/spans';
import type { Trace } from './index';

const isNumbers = (given: unknown): given is ArrayLike<number> =>
  (Array.isArray(given) && given.every((value) => typeof value === 'number')) ||
  (ArrayBuffer.isView(given) && 'length' in given);

const numbers = z
  .custom<ArrayLike<number>>(isNumbers, 'must be an array of numbers')
  .transform((values) => Float64Array.from(values));
const channel = z.object({ rateHz: z.number().positive(), values: numbers });
const beats = numbers.refine(
  (times) => times.every((time, k) => Number.isFinite(time) && (k === 0 || time > times[k - 1])),
  'must be times that increase',
);
const spans = z
  .array(z.object({ start: z.number(), end: z.number() }))
  .transform((given) => mergeSpans(given));
const others = {
  uterine: channel.optional(),
  maternal: channel.optional(),
  secondStageS: z.number().nullish(),
  toBirthS: z.number().nonnegative().nullish(),
  exclusions: spans.default([]),
  restored: spans.default([]),
};
const sampledTrace = z.object({
  fetal: channel.transform((rate) => ({ kind: 'sampled' as const, ...rate })),
  ...others,
});
const beatTrace = z.object({
  fetal: z.object({ beats, lost: spans.optional() }).transform(({ beats: times, lost }) => ({
    kind: 'beats' as const,
    ...(lost ? { peaks: times, lost } : { peaks: times.map((time) => time - times[0]) }),
  })),
  ...others,
});

/** A script may hand in anything, and a slip must not come out as a number. */
export function checked<Schema extends z.ZodType>(
  schema: Schema,
  given: unknown,
  what: string,
): z.output<Schema> {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new UsageError(`${what} cannot be used: ${[path.join('.'), message].filter(Boolean).join(': ')}.`);
}

/** A copy, so that the caller's arrays never change. */
export function inputOf(trace: Trace): AnalysisInput {
  const hasBeats = z.object({ fetal: z.object({ beats: z.custom(Boolean) }) }).safeParse(trace).success;
  const { secondStageS, toBirthS, exclusions, restored, ...recording } = checked(
    hasBeats ? beatTrace : sampledTrace,
    trace,
    'The trace',
  );
  return { recording, secondStageS: secondStageS ?? null, toBirthS, exclusions, restored };
}

export function traceOf({ recording: { fetal, ...channels }, ...rest }: AnalysisInput): Trace {
  return {
    fetal:
      fetal.kind === 'beats'
        ? { beats: fetal.peaks, ...((fetal.lost || fetal.peaks[0] > 0) && { lost: fetal.lost ?? [] }) }
        : { rateHz: fetal.rateHz, values: fetal.values },
    ...channels,
    ...structuredClone(rest),
  };
}
