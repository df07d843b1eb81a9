import type { z } from 'zod';

/** A request from the window to the service. The service checks every input against `input`. */
export interface Call<Input extends z.ZodType = z.ZodType, Result = unknown> {
  input: Input;
  /** Carries the type only. */
  result?: [Result];
}

/** `call(z.object({ id: z.string() })).returns<Row[]>()` */
export function call<Input extends z.ZodType>(
  input: Input,
): { returns<Result = undefined>(): Call<Input, Result> } {
  return { returns: () => ({ input }) };
}

export type ResultOf<Definition extends Call> = NonNullable<Definition['result']>[0];
