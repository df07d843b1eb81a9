import type { Job } from '#main/jobs/jobs';
import { mapInTurns } from '#main/jobs/turns';
import type { Workstation } from '#main/workstation/workstation';
import { windowsOf, type AnalysedSubject } from '#shared/cohort/analysed-subject';
import { distance } from '#shared/methods/distance/index';
import { usableWindows } from '#shared/methods/distance/rules';
import type { Method } from '#shared/methods/method';
import { exponentsOf } from '#shared/methods/scattering/healthy-domain';
import { scattering } from '#shared/methods/scattering/index';
import { checkOverrides } from '#shared/parameters/overrides';
import { valuesOf, type Overrides } from '#shared/parameters/spec';

/** The parameters under which `distance` spans all the scales of its maps; the given ones where it cannot. */
function withMapScales(overrides: Overrides): Overrides {
  const { scaleFrom, scaleTo, mapFrom, mapTo } = valuesOf(distance, overrides);
  const wide = checkOverrides({
    ...overrides,
    'distance.scaleFrom': Math.min(scaleFrom, mapFrom),
    'distance.scaleTo': Math.max(scaleTo, mapTo),
  });
  return wide.problems.length > 0 ? overrides : wide.overrides;
}

/** Adds the coefficients that the scattering diagrams and the correlations by scale are drawn from. */
export async function withCoefficients(
  { analyses }: Workstation,
  subjects: readonly AnalysedSubject[],
  overrides: Overrides,
  job: Job,
): Promise<AnalysedSubject[]> {
  const { K } = valuesOf(scattering, overrides);
  const wide = withMapScales(overrides);
  const sampled = subjects.filter(
    ({ bloodSamples, exclusion }) => bloodSamples.length > 0 && exclusion === null,
  );
  await analyses.ensure(
    sampled.map(({ id }) => id),
    [distance],
    wide,
    job,
  );

  return mapInTurns(subjects, (subject) => {
    if (subject.exclusion !== null) return subject;
    const read = (
      method: Method,
      parameters: Overrides,
      keep: (index: number) => boolean,
    ): (Float64Array | null)[] =>
      analyses
        .transform(subject.id, method, parameters)
        ?.windows.map(({ coefficients }, i) => (coefficients && keep(i) ? coefficients : null)) ?? [];
    const lastScattered = windowsOf(subject, 'scattering')
      .flatMap((window, i) => (exponentsOf(window) ? i : []))
      .slice(-K);
    const lastDistance = usableWindows(windowsOf(subject, 'distance')).at(-1)?.index;
    return {
      ...subject,
      lastScattering: subject.group
        ? read(scattering, overrides, (i) => lastScattered.includes(i)).filter((found) => found !== null)
        : [],
      scaleCurves: sampled.includes(subject)
        ? read(distance, wide, () => true)
        : read(distance, overrides, (i) => i === lastDistance),
    };
  });
}
