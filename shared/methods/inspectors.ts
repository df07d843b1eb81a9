import { complexityInspector } from './complexity/inspector';
import { distanceInspector } from './distance/inspector';
import { morphologyInspector } from './morphology/inspector';
import { pleadersInspector } from './pleaders/inspector';
import { scatteringInspector } from './scattering/inspector';
import type { Inspector } from './inspection';

/** By method id. A method with none still gets its parameter form and timelines. */
export const INSPECTORS: Partial<Record<string, Inspector>> = {
  complexity: complexityInspector,
  scattering: scatteringInspector,
  pleaders: pleadersInspector,
  distance: distanceInspector,
  morphology: morphologyInspector,
};
