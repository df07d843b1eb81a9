import type { Checkpoint } from '#shared/analysis/estimator';
import { coefficientCount, secondOrderIndex } from '../coefficients';
import { levelOf, OVERSAMPLING_OCTAVES } from '../definition';
import { AVERAGE_REACH, scalingFunction } from './filters';
import { Workspace, type Series } from './workspace';

const NODES_PER_WINDOW = 2 ** OVERSAMPLING_OCTAVES;
const REACH_NODES = AVERAGE_REACH * NODES_PER_WINDOW;

/**
 * First- and second-order scattering (Chudáček et al. 2014, eq. 1–2) of a signal mirrored at both ends, at
 * least 2^octaves samples long. Returns the function that reads the coefficients at a sample.
 * With `measured`, each modulus is filled in where the signal was not measured; without, bridges count as signal.
 */
export function scatter(
  signal: Float64Array,
  octaves: number,
  measured?: Uint8Array,
  checkpoint: Checkpoint = () => {},
): (centre: number) => Float64Array {
  const space = new Workspace(signal.length);
  const moduli = new Array<Float32Array>(coefficientCount(octaves));
  const keep = (index: number, modulus: Series): void => {
    moduli[index] = space.mirrored(space.downsample(modulus, levelOf(octaves)), REACH_NODES);
  };

  const shares = measured?.includes(0) ? measuredShares(space, measured, octaves) : undefined;
  const modulusOf = (series: Series, octave: number): Series => {
    const modulus = space.modulus(series, octave);
    if (shares) space.fill(modulus, shares[octave - 1]);
    return modulus;
  };

  let approximation = loadCentred(space, signal);
  for (let j1 = 1; j1 <= octaves; j1++) {
    checkpoint();
    approximation = space.downsample(approximation, levelOf(j1));
    space.scoped(() => {
      let first = modulusOf(approximation, j1);
      for (let j2 = j1 + 1; j2 <= octaves; j2++) {
        first = space.downsample(first, levelOf(j2));
        space.scoped(() => keep(secondOrderIndex(octaves, j1, j2), modulusOf(first, j2)));
      }
      keep(j1 - 1, first);
    });
  }
  // Windows are usually whole nodes apart, and then share their weights.
  let last: Average | undefined;
  return (centre) => {
    const position = centre / 2 ** levelOf(octaves);
    if (last?.phase !== position % 1) last = averageAt(position % 1);
    return averaged(moduli, Math.floor(position), last);
  };
}

/** |signal ⋆ ψ_j| before any averaging or filling, for j = 1…octaves, with a value every 2^levelOf(j) samples. */
export function scalogram(signal: Float64Array, octaves: number): Float32Array[] {
  const space = new Workspace(signal.length);
  let approximation = loadCentred(space, signal);
  return Array.from({ length: octaves }, (_, index) => {
    approximation = space.downsample(approximation, levelOf(index + 1));
    return space.nodes(space.modulus(approximation, index + 1)).slice();
  });
}

/** For each octave, the measured share of the stretch that its wavelet covers. */
function measuredShares(space: Workspace, measured: Uint8Array, octaves: number): Series[] {
  let mask = space.allocate(0);
  space.nodes(mask).set(measured);
  return Array.from({ length: octaves }, (_, index) => {
    mask = space.downsample(mask, levelOf(index + 1));
    return space.localMean(mask, index + 1);
  });
}

/** Without its mean, the signal keeps more of its digits in float32. */
function loadCentred(space: Workspace, signal: Float64Array): Series {
  let sum = 0;
  for (let n = 0; n < signal.length; n++) sum += signal[n];
  const mean = sum / signal.length;
  const series = space.allocate(0);
  const nodes = space.nodes(series);
  for (let n = 0; n < signal.length; n++) nodes[n] = signal[n] - mean;
  return series;
}

/** φ_J on the nodes around a point that lies `phase` of the way from one to the next. */
interface Average {
  phase: number;
  weights: Float64Array;
  total: number;
}

function averageAt(phase: number): Average {
  const weights = new Float64Array(2 * REACH_NODES);
  let total = 0;
  for (let k = 0; k < weights.length; k++) {
    weights[k] = scalingFunction((1 + k - REACH_NODES - phase) / NODES_PER_WINDOW);
    total += weights[k];
  }
  return { phase, weights, total };
}

/** Each modulus ⋆ φ_J, just after `node`. */
function averaged(moduli: Float32Array[], node: number, { weights, total }: Average): Float64Array {
  const coefficients = new Float64Array(moduli.length);
  for (let index = 0; index < moduli.length; index++) {
    const modulus = moduli[index];
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * modulus[node + 1 + k];
    coefficients[index] = Math.fround(sum / total);
  }
  return coefficients;
}
