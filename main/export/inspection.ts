import { analyse } from '#shared/analysis/analyse';
import { NO_CONTEXT, type StudyContexts } from '#shared/analysis/inspection';
import { prepare, type PreparedSignal } from '#shared/analysis/prepare';
import { METHODS } from '#shared/catalogue/registry';
import type { Provenance } from '#shared/export/content';
import type { ExportOptions } from '#shared/export/options';
import { timelinesFigure } from '#shared/figures/timelines';
import type { Method } from '#shared/methods/method';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import type { AnalysisInput } from '#shared/signal/clean';
import { durationOf } from '#shared/signal/recording';
import { centreOf } from '#shared/signal/windows';
import type { DrawnFigures, FigureSet } from './figure-set';
import { printing } from './printing';

const MOST_TIMELINES = 4;
const TIMELINE_PX = 100;

export interface InspectionInput {
  folder: string;
  overrides: Overrides;
  contexts: StudyContexts;
  provenance: Provenance;
  options: ExportOptions;
}

function drawMethod(
  figures: FigureSet,
  method: Method,
  whole: AnalysisInput,
  signal: PreparedSignal,
  { overrides, contexts, options }: InspectionInput,
): void {
  const { transform, result } = analyse(method, signal, overrides);
  const { secondStageS } = whole;
  const durationS = durationOf(whole.recording);
  const lastUsable = result.windows.filter(({ features }) => features).at(-1);
  const cursorS = Math.min(durationS, options.atS ?? (lastUsable ? centreOf(lastUsable) : durationS));
  const { inspector } = method;
  const context = contexts[method.id] ?? NO_CONTEXT;
  const own = method.figures?.({
    analysis: { overrides, durationS, secondStageS, transform, result, context },
    window: inspector?.window(signal, overrides, cursorS) ?? null,
    overview: inspector?.overview?.(signal, overrides, () => {}) ?? null,
    cursorS,
  });
  for (const figure of own ?? []) figures.draw(figure);
  const features = method.features(valuesOf(method, overrides)).slice(0, MOST_TIMELINES);
  const timelines = timelinesFigure({
    id: `${method.id}-timelines`,
    title: `${method.title} over time`,
    features,
    runs: [{ method, name: 'exported', result, overrides }],
    ...{ durationS, secondStageS, cursorS },
  });
  figures.draw(timelines, TIMELINE_PX * features.length);
}

/** The figures of every method's tab, for one recording. */
export function inspectionFigures(whole: AnalysisInput, input: InspectionInput): DrawnFigures {
  const signal = prepare(whole, input.overrides);
  const figures = new (printing().FigureSet)(input.folder, input.options, input.provenance);
  for (const method of METHODS) drawMethod(figures, method, whole, signal, input);
  return figures.finish();
}
