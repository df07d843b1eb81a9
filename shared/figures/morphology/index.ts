import type { MorphologyDetail, MorphologyOverview } from '#shared/methods/morphology/inspector';
import type { RecordingFigures } from '../recording-figures';
import { traceFigure } from './trace';
import { prsaFigure, spectrumFigure } from './variability';

export const morphologyFigures: RecordingFigures<MorphologyDetail, MorphologyOverview> = (view) => [
  traceFigure(view, 'recording'),
  traceFigure(view, 'window'),
  prsaFigure(view.window),
  spectrumFigure(view.window),
];
