import { groups } from 'd3-array';
import type { Analyses } from '#main/analysis/analyses';
import type { Job } from '#main/jobs/jobs';
import { mapInTurns } from '#main/jobs/turns';
import { checkOverrides } from '#shared/catalogue/overrides';
import { METHODS } from '#shared/catalogue/registry';
import type { CoefficientRequest, Method } from '#shared/methods/method';
import { valuesOf, type Overrides, type ParameterValues } from '#shared/parameters/spec';
import type { AnalysedSubject } from '#shared/scores/analysed-subject';
import type { Evaluation } from '#shared/scores/evaluation';

function overridesFor(
  { id }: Method,
  overrides: Overrides,
  { under = {} }: CoefficientRequest<ParameterValues>,
): Overrides {
  const changes = Object.entries(under).map(([key, value]) => [`${id}.${key}`, value]);
  if (changes.length === 0) return overrides;
  const checked = checkOverrides({ ...overrides, ...Object.fromEntries(changes) });
  return checked.problems.length > 0 ? overrides : checked.overrides;
}

/** Adds the stored coefficients that each method's sections draw. */
export async function withCoefficients(
  analyses: Analyses,
  subjects: readonly AnalysedSubject[],
  overrides: Overrides,
  job: Job,
): Promise<AnalysedSubject[]> {
  const filled = subjects.map((subject): AnalysedSubject => ({ ...subject, coefficients: {} }));
  for (const method of METHODS) {
    const values = valuesOf(method, overrides);
    const requests = filled.flatMap((subject) => {
      const request = method.coefficientsWanted?.(subject, values);
      return request?.windows.length ? { subject, ...request } : [];
    });
    for (const [, alike] of groups(requests, ({ under }) => JSON.stringify(under))) {
      const parameters = overridesFor(method, overrides, alike[0]);
      if (parameters !== overrides)
        await analyses.ensure(
          alike.map(({ subject }) => subject.id),
          [method],
          parameters,
          job,
        );
      await mapInTurns(alike, ({ subject, windows }) => {
        subject.coefficients[method.id] = analyses
          .transform(subject.id, method, parameters)
          ?.windows.map(({ coefficients }, i) => (coefficients && windows.includes(i) ? coefficients : null));
      });
    }
  }
  return filled;
}

/** Lighter to copy to a thread that draws no figure. */
export function withoutCoefficients(evaluation: Evaluation): Evaluation {
  return {
    ...evaluation,
    subjects: evaluation.subjects.map((subject) => ({ ...subject, coefficients: {} })),
  };
}
