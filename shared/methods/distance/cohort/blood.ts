import { group, least } from 'd3-array';
import { curvesFigure } from '#shared/figures/cohort/curves';
import { planeFigure } from '#shared/figures/cohort/plane';
import type { Figure } from '#shared/figures/figure';
import { countOf } from '#shared/format';
import type { CoefficientRequest } from '#shared/methods/method';
import { windowsOf, type AnalysedSubject } from '#shared/scores/analysed-subject';
import { cordValue, markerAt, MARKERS } from '#shared/scores/blood';
import { columns } from '#shared/sections/result-table';
import { figureBlocks, onceComplete, type Block, type Results } from '#shared/sections/section';
import { pearson } from '#shared/statistics/correlation';
import { curvesOf, FEATURE_KEYS } from '../coefficients';
import { FEATURES } from '../features';
import { averagedBand, type DistanceValues } from '../parameters';
import { usableWindows } from '../trajectory';
import { groupLabel, type Course, type CourseWindow } from './courses';

/** A window with the blood values that belong to it, in the order of `MARKERS`. */
interface Pairing {
  course: Course;
  subject: AnalysedSubject;
  window: CourseWindow;
  blood: (number | null)[];
}

const FEWEST_PAIRINGS = 3;

/** Timed blood samples meet every window, and cord blood the last usable one. */
export function curvesWanted(
  subject: AnalysedSubject,
  { scaleFrom, scaleTo, mapFrom, mapTo, allScales }: DistanceValues,
): CoefficientRequest<DistanceValues> {
  const usable = usableWindows(windowsOf(subject, 'distance')).map(({ index }) => index);
  const isSampled = subject.bloodSamples.length > 0;
  const wide = { scaleFrom: Math.min(scaleFrom, mapFrom), scaleTo: Math.max(scaleTo, mapTo) };
  return { windows: isSampled ? usable : usable.slice(-1), under: isSampled || allScales ? wide : undefined };
}

function pairingsOf(courses: readonly Course[]): { pairings: Pairing[]; basis: string } {
  const pair = (course: Course, window: CourseWindow, blood: Pairing['blood']): Pairing[] =>
    blood.some((value) => value !== null) ? [{ course, subject: course.subject, window, blood }] : [];
  const timed = courses.flatMap((course) =>
    course.windows.flatMap((window) =>
      pair(
        course,
        window,
        MARKERS.map((marker) => markerAt(course.subject, marker, window.timeS)),
      ),
    ),
  );
  if (timed.length >= FEWEST_PAIRINGS) {
    const sampled = countOf(new Set(timed.map(({ subject }) => subject)).size, 'recording');
    return {
      pairings: timed,
      basis: `${countOf(timed.length, 'window')} of ${sampled}, with the blood samples interpolated to their centres. A recording’s windows are not independent, so no p-value is given.`,
    };
  }
  const pairings = courses.flatMap((course) =>
    pair(
      course,
      course.windows[course.windows.length - 1],
      MARKERS.map((marker) => cordValue(course.subject, marker)),
    ),
  );
  return {
    pairings,
    basis: `No timed blood samples span the windows, so the last usable window of ${countOf(pairings.length, 'recording')} is set against cord blood. The paper uses timed samples.`,
  };
}

function scaleFigures(pairings: Pairing[], basis: string, values: DistanceValues): Figure[] {
  const curves = pairings.map(({ subject, window }) => {
    const coefficients = subject.coefficients.distance?.[window.index];
    return coefficients && curvesOf(coefficients);
  });
  // Recordings with blood samples have more scales than the others.
  const scales = least(curves, (found) => found?.scalesS.length)?.scalesS ?? [];
  const band = averagedBand(values);
  return MARKERS.map(({ key, label }, marker) => {
    const blood = pairings.map((pairing) => pairing.blood[marker]);
    return curvesFigure(
      {
        id: `distance-scales-${key.toLowerCase()}`,
        title: `${label}: correlation by scale`,
        caption: `Roux et al., Fig. 5. The features are the means between the dashed lines. ${basis}`,
      },
      {
        x: { name: 'Scale τ (s)' },
        y: { name: 'Pearson’s r', options: { scale: false } },
        symbols: scales.length === 1,
        guides: band.map((value) => ({ axis: 'x', value })),
        curves: FEATURE_KEYS.map((feature) => ({
          label: FEATURES[feature].label,
          points: scales.map((x) => ({
            x,
            value: pearson(
              curves.map((found) => found?.[feature][found.scalesS.indexOf(x)]),
              blood,
            ),
          })),
        })),
      },
      `${label} is known for too few windows, or does not vary.`,
    );
  });
}

function matrix(pairings: Pairing[], basis: string): Block {
  const variables = [
    ...FEATURE_KEYS.map((key) => ({
      label: FEATURES[key].label,
      values: pairings.map(({ window }) => window.vector[key]),
    })),
    { label: '‖u‖', values: pairings.map(({ window }) => window.norm) },
    { label: 'D', values: pairings.map(({ window }) => window.D) },
    ...MARKERS.map(({ label }, marker) => ({ label, values: pairings.map(({ blood }) => blood[marker]) })),
  ];
  return {
    table: {
      id: 'distance-correlations',
      title: 'Correlations with blood values',
      caption: `Roux et al., Table 1: Pearson’s r. ${basis}`,
      columns: [
        ...columns('text', 'Variable'),
        ...columns('count', 'Windows'),
        ...columns('decimal', ...variables.map(({ label }) => label)),
      ],
      rows: variables.map(({ label, values }) => [
        label,
        values.filter((value) => value !== null).length,
        ...variables.map((other) => pearson(values, other.values)),
      ]),
    },
  };
}

export function bloodBlocks(results: Results, courses: readonly Course[], values: DistanceValues): Block[] {
  const { pairings, basis } = pairingsOf(courses);
  if (pairings.length < FEWEST_PAIRINGS)
    return [
      {
        note: 'Correlations with blood values need timed blood samples, or the cord blood of three recordings.',
        advice: 'Import or enter them.',
      },
    ];
  const groups = [...group(pairings, ({ course }) => groupLabel(course))]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([label, those]) => ({
      key: those[0].subject.group ?? '',
      label,
      points: those.flatMap(({ subject, window, blood: [ph] }) =>
        ph === null ? [] : { recording: subject.id, timeS: window.timeS, x: ph, y: window.D },
      ),
    }));
  const figure = planeFigure(
    { id: 'distance-against-ph', title: 'D against pH', caption: basis },
    { x: 'pH', y: 'Distance D', groups },
  );
  const narrow = {
    note: `The correlations by scale span the scales of the features, ${values.scaleFrom} to ${values.scaleTo} s.`,
    advice:
      'For all the scales of the maps, tick “Cord blood against all scales” among the parameters above.',
  };
  const isWide = values.allScales || pairings.every(({ subject }) => subject.bloodSamples.length > 0);
  return [
    ...(isWide ? [] : [narrow]),
    ...figureBlocks(results, () =>
      scaleFigures(pairings, basis, values).map((byScale) => onceComplete(results, byScale)),
    ),
    { figure },
    matrix(pairings, basis),
  ];
}
