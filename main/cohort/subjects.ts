import { group } from 'd3-array';
import type { Analyses } from '#main/analysis/analyses';
import { mapInTurns } from '#main/jobs/turns';
import type { Study } from '#main/study/study';
import type { AnalysisFailure, MethodResult } from '#shared/analysis/result';
import { LABELLER, METHODS } from '#shared/catalogue/registry';
import type { Grouping } from '#shared/groups/assign';
import type { CohortDefinition } from '#shared/groups/definition';
import { memoised } from '#shared/memoised';
import type { Method } from '#shared/methods/method';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import { analysisFailed, EXCLUDED_BY_HAND } from '#shared/reasons/of-scores';
import { isMissing } from '#shared/reasons/reason';
import type { AnalysedSubject } from '#shared/scores/analysed-subject';
import { withinReach } from '#shared/scores/timing';
import { birthOf, period, periodOf } from '#shared/signal/period';
import { readSetting, referenceSetting, type Setting } from '#shared/study/settings';
import { cohortGroups } from './groups';

type Digest = Pick<AnalysedSubject, 'results' | 'computedFigo' | 'coverage'>;

/** A study with its results. */
export interface AnalysedStudy {
  study: Study;
  analyses: Analyses;
}

const EXCLUDED: Digest = {
  results: Object.fromEntries(METHODS.map(({ id }) => [id, { windows: [], empty: EXCLUDED_BY_HAND }])),
  computedFigo: undefined,
  coverage: null,
};

type Kept = Pick<MethodResult, 'windows' | 'empty' | 'notes' | 'figo' | 'coverage'>;

/** For each open study, the result that was last read of each recording and method, with its key. */
const rememberedFor = memoised((_: Analyses) => new Map<string, { key: string; result: Kept }>());

function keptResult(analyses: Analyses, id: string, method: Method, overrides: Overrides): Kept | undefined {
  const known = rememberedFor(analyses);
  const [place, key] = [`${method.id}/${id}`, analyses.resultKey(id, method, overrides)];
  const last = known.get(place);
  if (last?.key === key) return last.result;
  const found = analyses.result(id, method, overrides);
  if (!found) return undefined;
  const { windows, empty, notes, figo, coverage } = found;
  const result = { windows, empty, notes, figo, coverage };
  known.set(place, { key, result });
  return result;
}

function digestOf(analyses: Analyses, id: string, overrides: Overrides): Digest {
  const found = new Map(METHODS.map((method) => [method.id, keptResult(analyses, id, method, overrides)]));
  const results = [...found].flatMap(([method, result]) =>
    result ? [[method, { windows: result.windows, empty: result.empty, notes: result.notes }]] : [],
  );
  return {
    results: Object.fromEntries(results),
    computedFigo: found.get(LABELLER.id)?.figo,
    coverage: [...found.values()].find((result) => result?.coverage)?.coverage ?? null,
  };
}

/** Controls that were drawn at random, on no field, form no sets. */
function setsOf({ members, definition }: Grouping): Map<string, number> {
  const cases = definition.matching?.on.length ? members.filter(({ group }) => group === 'case') : [];
  return new Map(cases.map(({ id }, number) => [id, number]));
}

/** By method id, the reference windows that the user picked for a recording. */
export function referencesOf(
  recording: string,
  read: (setting: Setting<number | null>) => number | null,
): AnalysedSubject['referenceS'] {
  const picking = METHODS.filter(({ usesReferenceWindow }) => usesReferenceWindow);
  return Object.fromEntries(
    picking.map(({ id }) => [id, read(referenceSetting(id, recording)) ?? undefined]),
  );
}

/** The study's groups and subjects from what is stored: nothing is computed, and no coefficient is read. */
export async function storedCohort(
  { study, analyses }: AnalysedStudy,
  overrides: Overrides,
  definition: Partial<CohortDefinition>,
  failures: readonly AnalysisFailure[] = [],
): Promise<{ grouping: Omit<Grouping, 'members'>; subjects: AnalysedSubject[] }> {
  const digests = new Map(
    await mapInTurns(analyses.inputs.ids(), (id) => [id, digestOf(analyses, id, overrides)] as const),
  );
  const assigned = cohortGroups(study, (id) => digests.get(id)?.computedFigo, definition);
  const { members, ...grouping } = assigned;
  const [sets, wanted] = [setsOf(assigned), valuesOf(period, overrides)];
  const samples = group(study.rows('bloodSamples'), ({ recording }) => recording);
  const protocols = group(study.rows('protocol'), ({ recording }) => recording);
  const settings = new Map(study.rows('settings').map(({ key, value }) => [key, value]));
  const failed = group(failures, ({ recording }) => recording);

  const subjects = members.map((member): AnalysedSubject => {
    const { id, exclusion } = member;
    const digest = exclusion === null ? (digests.get(id) ?? digestOf(analyses, id, overrides)) : EXCLUDED;
    const results = { ...digest.results };
    for (const { method, message } of failed.get(id) ?? [])
      results[method] = { windows: [], empty: analysisFailed({ message }) };
    const landmarks = analyses.inputs.get(id);
    const span = periodOf(landmarks, wanted);
    const subject = {
      ...member,
      ...digest,
      results,
      coefficients: {},
      period: isMissing(span) || exclusion !== null ? null : span,
      birthS: birthOf(landmarks),
      set: sets.get(member.matchedTo ?? id) ?? null,
      referenceS: referencesOf(id, (setting) =>
        settings.has(setting.key) ? readSetting(setting, settings.get(setting.key)) : null,
      ),
      bloodSamples: (samples.get(id) ?? []).sort((a, b) => a.timeS - b.timeS),
      protocol: (protocols.get(id) ?? []).sort((a, b) => a.startS - b.startS),
    };
    return withinReach(subject, wanted.within);
  });
  return { grouping, subjects };
}
