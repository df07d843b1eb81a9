import '../host/no-eval';
import { expose } from 'comlink';
import { analyse, prepare } from '#shared/methods/analyse';
import { INSPECTORS } from '#shared/methods/inspectors';
import { methodById } from '#shared/methods/registry';
import { momentAt } from '#shared/methods/replay';
import type { Overrides } from '#shared/parameters/spec';
import type { AnalysisInput } from '#shared/signal/clean';

const computations = {
  transform: (input: AnalysisInput, overrides: Overrides, method: string) =>
    analyse(methodById(method), prepare(input, overrides), overrides).transform,

  window: (input: AnalysisInput, overrides: Overrides, method: string, timeS: number): unknown =>
    INSPECTORS[method]?.window(prepare(input, overrides), overrides, timeS) ?? null,

  overview: (input: AnalysisInput, overrides: Overrides, method: string): unknown =>
    INSPECTORS[method]?.overview?.(prepare(input, overrides), overrides, () => {}) ?? null,

  moment: momentAt,
};

export type Computations = typeof computations;

expose(computations);
