import { formatNumber } from '#shared/format';
import { transformWindows } from '../analyse';
import type { Estimate, Method } from '../method';
import { featureKey, pLabel, pValue, summariesOf } from './coefficients';
import { fitCumulants, mendingGamma } from './cumulants';
import { pleadersParameters, type PleadersValues } from './parameters';
import { cutOf, leaderCoefficients, pleadersWindows } from './transform';

export const pleaders: Method<PleadersValues> = {
  ...pleadersParameters,
  version: 1,
  citation:
    'Leonarduzzi, Spilka, Wendt, Jaffard, Torres, Abry and Doret, “p-leader based classification of first ' +
    'stage intrapartum fetal HRV”, CLAIB 2014',
  usesSecondStage: true,

  features: (values) =>
    values.p.flatMap((p) => [
      {
        key: featureKey('c1', p),
        label: `c1 (p = ${pLabel(p)})`,
        unit: '',
        description: 'Typical regularity: the larger, the smoother the trace.',
      },
      {
        key: featureKey('c2', p),
        label: `c2 (p = ${pLabel(p)})`,
        unit: '',
        description:
          'Multifractality: the more negative, the more the regularity changes from moment to moment.',
      },
    ]),

  transform(signal, values, checkpoint) {
    const layout = pleadersWindows(signal, values);
    const { grid, size } = layout;
    const transform = transformWindows(layout, checkpoint, (offset) =>
      leaderCoefficients(
        grid.values.subarray(offset, offset + size),
        grid.measured.subarray(offset, offset + size),
        values,
      ),
    );
    return transform.empty && cutOf(signal, values) !== null
      ? { ...transform, empty: `before the second stage, ${transform.empty}` }
      : transform;
  },

  fit(coefficients, values) {
    const features: Record<string, Estimate> = {};
    const irregular: { label: string; gamma: number }[] = [];
    values.p.forEach((p, index) => {
      const { eta, lines } = fitCumulants(summariesOf(coefficients, values.p, index), pValue(p), values);
      features[featureKey('c1', p)] = 'missing' in lines ? lines : lines.first.slope - values.gamma;
      features[featureKey('c2', p)] = 'missing' in lines ? lines : lines.second.slope;
      if (eta <= 0) irregular.push({ label: pLabel(p), gamma: mendingGamma(eta, pValue(p), values.gamma) });
    });
    if (irregular.length === 0) return { features };
    const ps = irregular.map(({ label }) => label).join(', ');
    const gamma = formatNumber(Math.max(...irregular.map((entry) => entry.gamma)));
    return {
      features,
      warnings: [
        `η(p) ≤ 0 for p = ${ps}: the trace is too irregular for these leaders; γ = ${gamma} would mend it`,
      ],
    };
  },
};
