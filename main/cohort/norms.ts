import type { Workstation } from '#main/workstation/workstation';
import { windowsOf, type AnalysedSubject } from '#shared/cohort/analysed-subject';
import { domainRule, domainSchema } from '#shared/cohort/rules/scattering';
import { fitRule } from '#shared/cohort/scoring';
import { UserError } from '#shared/errors';
import { featureDeviations, usableWindows } from '#shared/methods/distance/rules';
import type { StudyContext } from '#shared/methods/inspection';
import { scatteringParameters } from '#shared/methods/scattering/parameters';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import { COHORT_DEFINITION } from '#shared/cohort/groups/definition';
import { FROZEN_DISTANCE_SCALE } from '#shared/study/settings';
import { storedCohort } from './subjects';

type Norms = Pick<StudyContext, 'healthyDomain' | 'distanceScale'>;

/** A rule that cannot be read must not keep a recording from being shown: then nobody has a group. */
async function storedSubjects(workstation: Workstation, overrides: Overrides): Promise<AnalysedSubject[]> {
  try {
    return (await storedCohort(workstation, overrides, {})).subjects;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const { subjects } = await storedCohort(workstation, overrides, COHORT_DEFINITION.fallback);
    return subjects.map((subject) => ({ ...subject, group: null, figoGroup: null }));
  }
}

function healthyDomain(subjects: AnalysedSubject[], overrides: Overrides): Norms['healthyDomain'] {
  const { fitted, threshold } = fitRule(domainRule(valuesOf(scatteringParameters, overrides).K), subjects);
  if (threshold === null) return undefined;
  const { mean, covariance } = domainSchema.parse(fitted);
  return { mean, covariance, level: threshold };
}

/** A lone recording would be measured against its own spread, so it gets no scale. */
function distanceScale(subjects: AnalysedSubject[]): Norms['distanceScale'] {
  const all = subjects.map((subject) => windowsOf(subject, 'distance'));
  const recordings = all.filter((windows) => usableWindows(windows).length > 0).length;
  const sd = recordings > 1 ? featureDeviations(all.flat()) : null;
  return sd ? { sd, frozen: false, recordings } : undefined;
}

/** The Healthy Domain and the scale of D, as the Cohort view has them, from stored results alone. */
export async function studyNorms(
  workstation: Workstation,
  overrides: Overrides = workstation.analyses.overrides,
): Promise<Norms> {
  const frozen = workstation.study.setting(FROZEN_DISTANCE_SCALE);
  const subjects = await storedSubjects(workstation, overrides);
  return {
    healthyDomain: healthyDomain(subjects, overrides),
    distanceScale: frozen ? { ...frozen, frozen: true } : distanceScale(subjects),
  };
}
