import type { ScatteringDetail } from '#shared/methods/scattering/inspector';
import type { RecordingFigures } from '../recording-figures';
import { filterBank } from './filter-bank';
import { firstOrderImage, modulusImage, secondOrderImage } from './images';
import { firstOrderDiagram, secondOrderDiagram } from './log-scale';
import { exponentPath } from './path';

export const scatteringFigures: RecordingFigures<ScatteringDetail, never> = (view) => [
  firstOrderDiagram(view),
  secondOrderDiagram(view),
  exponentPath(view),
  secondOrderImage(view),
  firstOrderImage(view),
  modulusImage(view),
  filterBank(view.analysis?.overrides),
];
