import { complexityFigures } from './complexity';
import { distanceFigures } from './distance';
import { morphologyFigures } from './morphology';
import { pleadersFigures } from './pleaders';
import { scatteringFigures } from './scattering';
import type { RecordingFigures } from './recording-figures';

/** By method id. Each takes what that method's inspector gives, which this type cannot say. */
export const METHOD_FIGURES = {
  complexity: complexityFigures,
  scattering: scatteringFigures,
  pleaders: pleadersFigures,
  distance: distanceFigures,
  morphology: morphologyFigures,
} as unknown as Partial<Record<string, RecordingFigures>>;
