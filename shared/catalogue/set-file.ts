import * as z from 'zod';
import { messageOf, UserError } from '#shared/errors';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import { PARAMETER_GROUPS, requireOverrides } from './overrides';
import { fromStored } from './stored';

const FORMAT = 'partum-parameters';

const fileSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(1),
  name: z.string().min(1).max(200),
  parameters: z.record(z.string(), z.unknown()),
});

/** Every parameter by `group.key`, defaults too. */
export function allParameters(overrides: Overrides): Overrides {
  const entries = PARAMETER_GROUPS.flatMap((group) =>
    Object.entries(valuesOf(group, overrides)).map(([key, value]) => [`${group.id}.${key}`, value]),
  );
  return Object.fromEntries(entries);
}

/** It lists the defaults too, so that it means the same to a release with other defaults. */
export function writeParameterSet(name: string, overrides: Overrides): string {
  return `${JSON.stringify({ format: FORMAT, version: 1, name, parameters: allParameters(overrides) }, null, 2)}\n`;
}

export function readParameterSet(fileName: string, text: string): { name: string; overrides: Overrides } {
  try {
    const file = fileSchema.safeParse(JSON.parse(text.replace(/^\uFEFF/, ''))).data;
    if (!file) throw new UserError('it is not a parameter set that this version of Partum exported.');
    return { name: file.name, overrides: requireOverrides(fromStored(file.parameters)) };
  } catch (error) {
    throw new UserError(
      `${fileName}: ${error instanceof SyntaxError ? 'it is not JSON.' : messageOf(error)}`,
    );
  }
}
