import { complexityFigures } from './complexity';
import { distanceFigures } from './distance';
import type { RecordingFigures } from './recording-figures';

/** By method id. Each takes what that method's inspector gives. */
export const METHOD_FIGURES = {
  complexity: complexityFigures,
  distance: distanceFigures,
} as Partial<Record<string, RecordingFigures>>;
