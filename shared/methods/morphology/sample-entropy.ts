import { deviation } from 'd3-array';

/**
 * −ln of the chance that two patterns which match over `length` values also match at the next (Richman and
 * Moorman). `tolerance` is a share of the standard deviation. Patterns with a NaN are left out.
 */
export function sampleEntropy(values: Float64Array, length: number, tolerance: number): number {
  const radius = tolerance * (deviation(values) ?? NaN);
  if (!(radius > 1e-9)) return NaN;
  const starts: number[] = [];
  for (let i = 0, present = 0; i < values.length; i++) {
    present = Number.isNaN(values[i]) ? 0 : present + 1;
    if (present > length) starts.push(i - length);
  }
  // In order of their first value, the patterns that can match one are its neighbours.
  starts.sort((a, b) => values[a] - values[b]);
  const width = length + 1;
  const patterns = new Float64Array(starts.length * width);
  starts.forEach((start, row) => {
    for (let k = 0; k < width; k++) patterns[row * width + k] = values[start + k];
  });

  let matches = 0;
  let longerMatches = 0;
  for (let a = 0; a < patterns.length; a += width) {
    for (let b = a + width; b < patterns.length && patterns[b] - patterns[a] <= radius; b += width) {
      // Without branches: whether two patterns match cannot be predicted.
      let match = 1;
      for (let k = 1; k < length; k++) match &= +(Math.abs(patterns[a + k] - patterns[b + k]) <= radius);
      matches += match;
      longerMatches += match & +(Math.abs(patterns[a + length] - patterns[b + length]) <= radius);
    }
  }
  return longerMatches > 0 ? Math.log(matches / longerMatches) : NaN;
}
