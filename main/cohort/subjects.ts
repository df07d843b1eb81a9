import { group } from 'd3-array';
import type { Analyses } from '#main/analysis/analyses';
import { mapInTurns } from '#main/jobs/turns';
import { cohortGroups } from '#main/workstation/cohort-groups';
import type { Workstation } from '#main/workstation/workstation';
import type { AnalysisFailure } from '#shared/api/analysis';
import type { AnalysedSubject } from '#shared/cohort/analysed-subject';
import type { Grouping } from '#shared/cohort/groups/assign';
import type { CohortDefinition } from '#shared/cohort/groups/definition';
import { modelFeaturesOf } from '#shared/cohort/model/features';
import { METHODS } from '#shared/methods/registry';
import type { Overrides } from '#shared/parameters/spec';
import { distanceReference, readSetting } from '#shared/study/settings';

type Digest = Pick<AnalysedSubject, 'results' | 'computedFigo' | 'modelFeatures'>;

/** The methods whose windows the rules and figures read. The others reach the cohort through the model. */
const PAPERS = ['complexity', 'scattering', 'pleaders', 'distance'];

const EXCLUDED: Digest = {
  results: Object.fromEntries(PAPERS.map((id) => [id, { windows: [], empty: 'it is excluded by hand' }])),
  computedFigo: undefined,
  modelFeatures: modelFeaturesOf(() => []),
};

/** For each open study, what was last read of each recording, with the keys of those results. */
const remembered = new WeakMap<Analyses, Map<string, { keys: string; digest: Digest }>>();

function digestOf(analyses: Analyses, id: string, overrides: Overrides): Digest {
  const known = remembered.get(analyses) ?? new Map<string, { keys: string; digest: Digest }>();
  remembered.set(analyses, known);
  const keys = METHODS.map((method) => analyses.resultKey(id, method, overrides)).join();
  const last = known.get(id);
  if (last?.keys === keys) return last.digest;

  const found = new Map(METHODS.map((method) => [method.id, analyses.result(id, method, overrides)]));
  const digest = {
    results: Object.fromEntries(PAPERS.map((method) => [method, found.get(method)])),
    computedFigo: found.get('morphology')?.figo,
    modelFeatures: modelFeaturesOf((method) => found.get(method)?.windows ?? []),
  };
  if ([...found.values()].every(Boolean)) known.set(id, { keys, digest });
  return digest;
}

/** The study's groups and subjects from what is stored: nothing is computed, and no coefficient is read. */
export async function storedCohort(
  { study, analyses }: Workstation,
  overrides: Overrides,
  definition: Partial<CohortDefinition>,
  failures: readonly AnalysisFailure[] = [],
): Promise<{ grouping: Omit<Grouping, 'members'>; subjects: AnalysedSubject[] }> {
  const digests = new Map(
    await mapInTurns(analyses.inputs.ids(), (id) => [id, digestOf(analyses, id, overrides)] as const),
  );
  const { members, ...grouping } = cohortGroups(study, (id) => digests.get(id)?.computedFigo, definition);
  const samples = group(study.rows('bloodSamples'), ({ recording }) => recording);
  const protocols = group(study.rows('protocol'), ({ recording }) => recording);
  const settings = new Map(study.rows('settings').map(({ key, value }) => [key, value]));
  const failed = group(failures, ({ recording }) => recording);

  const subjects = members.map((member): AnalysedSubject => {
    const { id, exclusion } = member;
    const digest = exclusion === null ? (digests.get(id) ?? digestOf(analyses, id, overrides)) : EXCLUDED;
    const results = { ...digest.results };
    for (const { method, message } of failed.get(id) ?? [])
      results[method] = { windows: [], empty: `the analysis failed: ${message}` };
    const reference = distanceReference(id);
    const referenceS = settings.has(reference.key)
      ? readSetting(reference, settings.get(reference.key))
      : null;
    return {
      ...member,
      ...digest,
      results,
      lastScattering: [],
      scaleCurves: [],
      referenceS: referenceS ?? undefined,
      bloodSamples: (samples.get(id) ?? []).sort((a, b) => a.timeS - b.timeS),
      protocol: (protocols.get(id) ?? []).sort((a, b) => a.startS - b.startS),
    };
  });
  return { grouping, subjects };
}
