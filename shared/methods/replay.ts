import type { Overrides } from '#shared/parameters/spec';
import type { AnalysisInput } from '#shared/signal/clean';
import { recordingUntil } from '#shared/signal/recording';
import { analyse, prepare } from './analyse';
import type { StudyContext, Verdict } from './inspection';
import { INSPECTORS } from './inspectors';
import type { ResultWindow } from './method';
import { METHODS } from './registry';

export interface Moment {
  timeS: number;
  methods: { id: string; verdict: Verdict; latest: ResultWindow | null }[];
}

const NO_RULE: Verdict = { state: 'unknown', text: 'This method has no decision rule.' };

/** What each method would have said at `timeS`. Cleaning and windows start afresh from the signal up to then. */
export function momentAt(
  input: AnalysisInput,
  overrides: Overrides,
  context: StudyContext,
  timeS: number,
): Moment {
  const secondStageS = input.secondStageS !== null && input.secondStageS <= timeS ? input.secondStageS : null;
  const signal = prepare(
    { ...input, recording: recordingUntil(input.recording, timeS), secondStageS },
    overrides,
  );
  const known = {
    ...context,
    bloodSamples: context.bloodSamples.filter((sample) => sample.timeS <= timeS),
  };
  return {
    timeS,
    methods: METHODS.map((method) => {
      const { result } = analyse(method, signal, overrides);
      const verdict = INSPECTORS[method.id]?.verdict(result, overrides, known) ?? NO_RULE;
      return { id: method.id, verdict, latest: result.windows.at(-1) ?? null };
    }),
  };
}
