import { complexityParameters } from '#shared/methods/complexity/parameters';
import { distanceParameters } from '#shared/methods/distance/parameters';
import type { FeatureVector } from '#shared/methods/distance/rules';
import { pleadersParameters } from '#shared/methods/pleaders/parameters';
import { scatteringParameters } from '#shared/methods/scattering/parameters';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import type { FigoSource } from '../groups/definition';
import { modelRule } from '../model/model';
import { complexityRules } from './complexity';
import { distanceRules } from './distance';
import { figoRules } from './figo';
import { pleadersRules } from './pleaders';
import type { Rule } from './rule';
import { scatteringRules } from './scattering';

/** Everything, other than the subjects, that the rules depend on. */
export interface RuleSettings {
  overrides: Overrides;
  figo: FigoSource;
  /** True where any labelled FIGO class was accepted from the product. */
  figoComputed: boolean;
  frozenScale: FeatureVector | null;
  seed: number;
}

/** In the order in which they are reported: FIGO, the four papers, the combined model. */
export function rulesOf({ overrides, figo, figoComputed, frozenScale, seed }: RuleSettings): Rule[] {
  return [
    ...figoRules(figo, figoComputed),
    ...complexityRules(valuesOf(complexityParameters, overrides)),
    ...scatteringRules(valuesOf(scatteringParameters, overrides)),
    ...pleadersRules(valuesOf(pleadersParameters, overrides)),
    ...distanceRules(valuesOf(distanceParameters, overrides), frozenScale),
    modelRule(seed),
  ];
}
