import type { Inspector } from '#shared/analysis/inspection';
import { UNINTERPRETABLE } from '#shared/labels/computed';
import { blockMeans } from '#shared/numeric/series';
import { valuesOf } from '#shared/parameters/spec';
import { inWords } from '#shared/reasons/in-words';
import { sharedGrid } from '#shared/signal/resample';
import { nearestWindow, type WindowSpan } from '#shared/signal/windows';
import { uterineEverySecond } from './contractions';
import { morphologyEstimator } from './estimator';
import { spectrumOf, type Spectrum } from './fast/spectrum';
import { capacityOf, changesOf, isAnchor } from './fast/variability';
import { GRID_HZ } from './trace';
import { morphologyWindows, samplesAt } from './window-features';

export interface PrsaCurve {
  anchors: number;
  capacity: number;
  /** The mean rate around the anchors, less its value at the step, in bpm. NaN without an anchor. */
  bpm: Float64Array;
}

export interface MorphologyDetail extends WindowSpan {
  prsa: { scaleS: number; offsetsS: Float64Array; deceleration: PrsaCurve; acceleration: PrsaCurve };
  spectrum: Spectrum;
  /** Borders of the LF and HF bands. */
  bandsHz: [number, number, number];
}

/** One value a second. */
export interface MorphologyOverview {
  /** Time of `bpm[0]`; the uterine values start at 0 s. */
  startS: number;
  /** NaN where not measured. */
  bpm: Float64Array;
  uterine: Float64Array;
}

/** The PRSA curves reach this many scales to either side. */
const PRSA_REACH = 8;

function prsaCurve(bpm: Float64Array, scaleS: number, sign: 1 | -1, half: number): PrsaCurve {
  const changes = changesOf(bpm, scaleS);
  const at = [...changes.keys()].filter((i) => isAnchor(changes[i], sign));
  const curve = Float64Array.from({ length: 2 * half }, (_, k) => {
    let sum = 0;
    let count = 0;
    for (const anchor of at) {
      const i = anchor + k - half;
      if (i < 0 || i >= bpm.length || Number.isNaN(bpm[i])) continue;
      // Relative to each anchor's own level, so that anchors near a gap do not tilt the curve.
      sum += bpm[i] - (bpm[anchor - 1] + bpm[anchor]) / 2;
      count++;
    }
    return sum / count;
  });
  return { anchors: at.length, capacity: capacityOf(changes, sign), bpm: curve };
}

export const morphologyInspector: Inspector<MorphologyDetail, MorphologyOverview> = {
  window(signal, overrides, timeS) {
    const values = valuesOf(morphologyEstimator, overrides);
    const { grid, size, windows } = morphologyWindows(
      sharedGrid(signal, GRID_HZ),
      values,
      signal.minMeasured,
    );
    if (windows.length === 0) return null;
    const { offset, ...span } = windows[nearestWindow(windows, timeS)];
    const { bpm, bridged, measured } = samplesAt(grid, offset, size);
    const half = Math.min(60, Math.max(5, PRSA_REACH * values.prsaS)) * GRID_HZ;
    return {
      ...span,
      prsa: {
        scaleS: values.prsaS,
        offsetsS: Float64Array.from({ length: 2 * half }, (_, k) => (k - half + 0.5) / GRID_HZ),
        deceleration: prsaCurve(bpm, values.prsaS, -1, half),
        acceleration: prsaCurve(bpm, values.prsaS, 1, half),
      },
      spectrum: spectrumOf(bridged, measured),
      bandsHz: [values.lfFrom, values.hfFrom, values.hfTo],
    };
  },

  overview(signal) {
    const grid = sharedGrid(signal, GRID_HZ);
    const { uterine } = signal.recording;
    return {
      startS: grid.startS,
      bpm: blockMeans(samplesAt(grid, 0, grid.values.length).bpm, GRID_HZ),
      uterine: Float64Array.from([
        ...new Float64Array(Math.round(uterine?.startS ?? 0)).fill(NaN),
        ...(uterine ? uterineEverySecond(uterine) : []),
      ]),
    };
  },

  verdict({ figo }) {
    if (!figo) return { state: 'unknown', text: 'No computed FIGO class. Nothing was analysed.' };
    const why = inWords(figo.criteria[0]);
    if (!figo.class) return { state: 'unknown', text: `No computed FIGO class. ${why}.` };
    const guideline = `Computed FIGO class: ${figo.class}.${figo.class === 'normal' ? '' : ` ${why}.`}`;
    return {
      state: figo.class === 'normal' && figo.panel === 'normal' ? 'safe' : 'warning',
      text: `${guideline} Panel model: ${figo.panel ?? UNINTERPRETABLE}.`,
    };
  },
};
