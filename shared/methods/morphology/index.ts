import { range } from 'd3-array';
import { movingMean } from '#shared/numeric/series';
import { transformWindows } from '../analyse';
import type { Findings, Method } from '../method';
import { FEATURES, whyMissing } from './features';
import { figoOf } from './figo';
import { morphologyParameters, type MorphologyValues } from './parameters';
import { readingOf, type Reading } from './reading';
import { morphologyWindows, windowFeatures } from './window-features';

const BASELINE_STEP_S = 15;
/** The baseline is unknown where under a tenth of the 5 minutes around was measured. */
const KNOWN = { halfS: 150, share: 0.1 };

function storedBaseline({ trace, baseline }: Reading): Findings['baseline'] {
  const share = movingMean(trace.measured, KNOWN.halfS);
  const bpm = range(0, trace.startS + baseline.length, BASELINE_STEP_S).map((timeS) => {
    const place = Math.floor(timeS - trace.startS);
    return share[place] >= KNOWN.share ? Math.round(10 * baseline[place]) / 10 : null;
  });
  return { stepS: BASELINE_STEP_S, bpm };
}

export const morphology: Method<MorphologyValues> = {
  ...morphologyParameters,
  version: 3,
  citation:
    'Ayres-de-Campos, Spong and Chandraharan, FIGO consensus guidelines on intrapartum fetal monitoring: cardiotocography, Int J Gynaecol Obstet 131, 2015',
  features: () => FEATURES,

  transform(signal, values, checkpoint) {
    const reading = readingOf(signal, values);
    const layout = morphologyWindows(reading.grid, values, signal.minMeasured);
    const transform = transformWindows(layout, checkpoint, (offset) => {
      const features = windowFeatures(reading, offset, layout.size, values);
      return Float64Array.from(FEATURES, ({ key }) => features[key]);
    });
    const { accelerations, decelerations, contractions } = reading;
    return {
      ...transform,
      ...(contractions.length === 0 && {
        notes: [
          'No contractions were recorded, so decelerations have no lag and are typed by their shape alone.',
        ],
      }),
      events: [...accelerations, ...decelerations, ...contractions].sort((a, b) => a.start - b.start),
      figo: figoOf(reading, values),
      baseline: storedBaseline(reading),
    };
  },

  fit(coefficients) {
    const estimates = FEATURES.map(({ key }, index) => [
      key,
      Number.isNaN(coefficients[index]) ? { missing: whyMissing(key) } : coefficients[index],
    ]);
    return { features: Object.fromEntries(estimates) };
  },
};
