import { setImmediate as nextTurn } from 'node:timers/promises';
import { group } from 'd3-array';
import { cohortGroups } from '#main/workstation/cohort-groups';
import type { Workstation } from '#main/workstation/workstation';
import type { AnalysisFailure } from '#shared/api/analysis';
import type { AnalysedSubject } from '#shared/cohort/analysed-subject';
import type { Grouping, Member } from '#shared/cohort/groups/assign';
import type { CohortDefinition } from '#shared/cohort/groups/definition';
import { modelFeaturesOf } from '#shared/cohort/model/features';
import { distanceParameters } from '#shared/methods/distance/parameters';
import { usableWindows } from '#shared/methods/distance/rules';
import type { MethodResult } from '#shared/methods/method';
import { methodById, METHODS } from '#shared/methods/registry';
import { exponentsOf } from '#shared/methods/scattering/healthy-domain';
import { scatteringParameters } from '#shared/methods/scattering/parameters';
import { checkOverrides } from '#shared/parameters/overrides';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import { distanceReference } from '#shared/study/settings';

/** Reading pauses this often, so that edits get through. */
const TURN_MS = 20;
/** The methods whose windows the rules and figures read. The others reach the cohort through the model. */
const PAPERS = ['complexity', 'scattering', 'pleaders', 'distance'];

/** Maps `items`, letting other calls run in between. */
export async function mapInTurns<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let since = performance.now();
  for (const item of items) {
    results.push(work(item));
    if (performance.now() - since < TURN_MS) continue;
    await nextTurn();
    since = performance.now();
  }
  return results;
}

export function studyGroups(
  { study, analyses }: Workstation,
  overrides: Overrides,
  rules: Partial<CohortDefinition> = {},
): Grouping {
  return cohortGroups(study, (id) => analyses.result(id, methodById('morphology'), overrides)?.figo, rules);
}

/** A subject with the stored results of `methods` and nothing else. */
export function bareSubject(
  { analyses }: Workstation,
  member: Member,
  overrides: Overrides,
  methods: readonly string[],
): AnalysedSubject {
  const resultOf = (id: string): Partial<MethodResult> | undefined =>
    member.exclusion === null
      ? analyses.result(member.id, methodById(id), overrides)
      : { empty: 'it is excluded by hand' };
  const found = new Map(methods.map((id) => [id, resultOf(id)]));
  return {
    ...member,
    results: Object.fromEntries(PAPERS.map((id) => [id, { windows: [], ...found.get(id) }])),
    computedFigo: found.get('morphology')?.figo,
    modelFeatures: modelFeaturesOf((id) => found.get(id)?.windows ?? []),
    lastScattering: [],
    scaleCurves: [],
    bloodSamples: [],
    protocol: [],
  };
}

/** The parameters under which `distance` spans all the scales of its maps; the given ones where it cannot. */
export function withMapScales(overrides: Overrides): Overrides {
  const { scaleFrom, scaleTo, mapFrom, mapTo } = valuesOf(distanceParameters, overrides);
  const wide = checkOverrides({
    ...overrides,
    'distance.scaleFrom': Math.min(scaleFrom, mapFrom),
    'distance.scaleTo': Math.max(scaleTo, mapTo),
  });
  return wide.problems.length > 0 ? overrides : wide.overrides;
}

/** Reads what is stored; it computes nothing. */
export function analysedSubjects(
  workstation: Workstation,
  members: readonly Member[],
  overrides: Overrides,
  failures: readonly AnalysisFailure[],
): Promise<AnalysedSubject[]> {
  const { study, analyses } = workstation;
  const { K } = valuesOf(scatteringParameters, overrides);
  const wide = withMapScales(overrides);
  const methods = METHODS.map(({ id }) => id);
  const samples = group(study.rows('bloodSamples'), ({ recording }) => recording);
  const protocols = group(study.rows('protocol'), ({ recording }) => recording);
  const failed = group(failures, ({ recording }) => recording);

  return mapInTurns(members, (member): AnalysedSubject => {
    const subject = bareSubject(workstation, member, overrides, methods);
    if (member.exclusion !== null) return subject;
    for (const { method, message } of failed.get(member.id) ?? [])
      subject.results[method] = { windows: [], empty: `the analysis failed: ${message}` };

    // Copies: a stored array may be a view that would take its whole buffer along to another thread.
    const coefficientsOf = (
      method: string,
      keep: (index: number) => boolean,
      parameters = overrides,
    ): (Float64Array | null)[] =>
      analyses
        .transform(member.id, methodById(method), parameters)
        ?.windows.map(({ coefficients }, i) => (coefficients && keep(i) ? coefficients.slice() : null)) ?? [];
    const bloodSamples = (samples.get(member.id) ?? []).sort((a, b) => a.timeS - b.timeS);
    const scattered = subject.results.scattering?.windows ?? [];
    const lastScattered = scattered.flatMap((window, i) => (exponentsOf(window) ? i : [])).slice(-K);
    const lastDistance = usableWindows(subject.results.distance?.windows ?? []).at(-1)?.index;
    return {
      ...subject,
      lastScattering: member.group
        ? coefficientsOf('scattering', (i) => lastScattered.includes(i)).filter((found) => found !== null)
        : [],
      scaleCurves:
        bloodSamples.length > 0
          ? coefficientsOf('distance', () => true, wide)
          : coefficientsOf('distance', (i) => i === lastDistance),
      referenceS: study.setting(distanceReference(member.id)) ?? undefined,
      bloodSamples,
      protocol: (protocols.get(member.id) ?? []).sort((a, b) => a.startS - b.startS),
    };
  });
}
