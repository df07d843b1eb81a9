import { FEATURE_KEYS } from '#shared/methods/distance/coefficients';
import type { DistanceDetail, DistanceOverview } from '#shared/methods/distance/inspector';
import type { RecordingFigures } from '../recording-figures';
import { blockFigures } from './blocks';
import { mapFigure, sampledTimes, scaleFigure } from './scales';
import { distanceFigure, projectionFigures } from './trajectory';

export const distanceFigures: RecordingFigures<DistanceDetail, DistanceOverview> = (view) => [
  distanceFigure(view.analysis, view.cursorS),
  ...projectionFigures(view.analysis, view.cursorS),
  ...FEATURE_KEYS.map((key) => mapFigure(key, view)),
  ...FEATURE_KEYS.map((key) => scaleFigure(key, view, sampledTimes(view))),
  ...blockFigures(view.window),
];
