import { createHash } from 'node:crypto';
import type { Method } from '#shared/methods/method';
import { valuesAtStages, type Overrides, type ParameterValues, type Stage } from '#shared/parameters/spec';
import { cleaning } from '#shared/signal/cleaning-parameters';
import type { RecordingInput } from './inputs';

/** A method with its parameters, and the keys under which its work on a recording is stored. */
export interface MethodPlan {
  method: Method;
  /** All that the result depends on. Decision rules are not among them, so changing one recomputes nothing. */
  parameters: ParameterValues;
  transformKey(input: RecordingInput): string;
  resultKey(input: RecordingInput): string;
}

const digest = (value: unknown): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);

export function planMethod(method: Method, overrides: Overrides): MethodPlan {
  const parametersAt = (...stages: Stage[]): ParameterValues =>
    Object.fromEntries(
      [cleaning, method].flatMap((group) =>
        Object.entries(valuesAtStages(group, overrides, stages)).map(([key, value]) => [
          `${group.id}.${key}`,
          value,
        ]),
      ),
    );
  const keyFor = (parameters: ParameterValues): ((input: RecordingInput) => string) => {
    const methodPart = `${method.id}.${method.version}.${digest(parameters)}`;
    return ({ contentHash, exclusions, secondStageS }) =>
      [
        contentHash.slice(0, 32),
        exclusions.length > 0 ? digest(exclusions) : '',
        method.usesSecondStage ? secondStageS : '',
        methodPart,
      ].join('/');
  };
  const parameters = parametersAt('transform', 'fit');
  return {
    method,
    parameters,
    transformKey: keyFor(parametersAt('transform')),
    resultKey: keyFor(parameters),
  };
}
