import * as z from 'zod';
import type { Call, ResultOf } from '#shared/api/call';
import { UserError } from '#shared/errors';
import type { Workstation } from './workstation';

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- lets a handler with no result be a plain procedure
type Returned<Result> = [Result] extends [undefined] ? void : Result;

/** One function for each call. Its input has passed the call's schema. */
export type Handlers<Calls extends Record<string, Call>, Context = Workstation> = {
  [Name in keyof Calls]: (
    input: z.output<Calls[Name]['input']>,
    context: Context,
  ) => Returned<ResultOf<Calls[Name]>> | Promise<Returned<ResultOf<Calls[Name]>>>;
};

/** The one way in for whatever the window sends: an unknown name or a wrong input reaches no handler. */
export function dispatcher<Calls extends Record<string, Call>, Context = Workstation>(
  calls: Calls,
  handlers: Handlers<Calls, Context>,
): (name: string, input: unknown, context: Context) => Promise<unknown> {
  return async (name, input, context) => {
    if (!Object.hasOwn(calls, name)) throw new UserError(`There is no call "${name}".`);
    const parsed = calls[name].input.safeParse(input);
    if (!parsed.success) throw new UserError(`${name} was refused: ${z.prettifyError(parsed.error)}`);
    return handlers[name](parsed.data as z.output<Calls[string]['input']>, context);
  };
}
