import type { z } from 'zod';
import type { Call, ResultOf } from '#shared/api/call';
import type { Workstation } from './workstation';

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- lets a handler with no result be a plain procedure
type Returned<Result> = [Result] extends [undefined] ? void : Result;

/** One function for each call. Its input has passed the call's schema. */
export type Handlers<Calls extends Record<string, Call>> = {
  [Name in keyof Calls]: (
    input: z.output<Calls[Name]['input']>,
    workstation: Workstation,
  ) => Returned<ResultOf<Calls[Name]>> | Promise<Returned<ResultOf<Calls[Name]>>>;
};
