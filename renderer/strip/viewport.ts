import { birthOf } from '#shared/signal/period';
import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import * as z from 'zod';
import { stretchesFollowingMother } from '#shared/signal/maternal';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import { clamp, GUTTER, layOut, NORMAL_BAND_BPM, stepFor, type View } from './geometry';
import { removedStretches } from './removed';
import type { Spot } from './scene';
import { tracesOf } from './traces';

export const PAPER_SPEEDS_CM_PER_MIN = [1, 2, 3];
/** The CSS centimetre, which is true on few screens. */
export const NOMINAL_PX_PER_CM = 96 / 2.54;
export const PX_PER_CM_RANGE = [15, 100] as const;

const paperSchema = z.object({
  speed: z.union([z.literal(PAPER_SPEEDS_CM_PER_MIN), z.literal('whole')]).catch(1),
  bpmPerCm: z.literal([20, 30, 'fit']).catch('fit'),
  pxPerCm: z.number().min(PX_PER_CM_RANGE[0]).max(PX_PER_CM_RANGE[1]).catch(NOMINAL_PX_PER_CM),
  clock: z.enum(['start', 'birth']).catch('start'),
  showRemoved: z.boolean().catch(true),
  showSuggestions: z.boolean().catch(true),
  showOthers: z.boolean().catch(true),
});
export type Paper = z.infer<typeof paperSchema>;

const SHORTEST_VIEW_S = 10;
const MIDDLE_BPM = (NORMAL_BAND_BPM[0] + NORMAL_BAND_BPM[1]) / 2;
const KEY_STEPS_S = [0.25, 0.5, 1, 2, 5, 10, 30, 60, 300];

/** Which part of the open recording the strip shows, and at what scale. */
export const useViewportStore = defineStore('strip-viewport', () => {
  const recording = useRecordingStore();
  const stored = useSessionStore().viewPreference('strip', paperSchema, paperSchema.parse({}));
  const paper = computed(() => stored.value);

  const width = ref(0);
  const height = ref(0);
  const laneCount = ref(0);
  const wantedStartS = ref(0);
  /** Pixels a second after zooming by hand; null at the paper's speed. */
  const zoom = ref<number | null>(null);
  const middleBpm = ref(MIDDLE_BPM);
  /** Whether a drag lays the caliper. */
  const measuring = ref(false);
  const caliper = shallowRef<[Spot, Spot] | null>(null);

  const traces = computed(() => recording.signal && tracesOf(recording.signal));
  const followsMother = computed(() =>
    recording.recording ? stretchesFollowingMother(recording.recording) : [],
  );
  const removed = computed(() => (recording.signal ? removedStretches(recording.signal) : []));
  const durationS = computed(() => Math.max(1, traces.value?.durationS ?? 0));
  const paperWidth = computed(() => Math.max(1, width.value - GUTTER));
  const wholePxPerS = computed(() => paperWidth.value / durationS.value);
  const pxPerS = computed(() => {
    const { speed, pxPerCm } = paper.value;
    return zoom.value ?? (speed === 'whole' ? wholePxPerS.value : (speed * pxPerCm) / 60);
  });
  const shownS = computed(() => paperWidth.value / pxPerS.value);
  const view = computed<View>(() => ({
    startS: clamp(wantedStartS.value, 0, durationS.value - shownS.value),
    pxPerS: pxPerS.value,
  }));

  const layout = computed(() => {
    const { bpmPerCm, pxPerCm } = paper.value;
    return layOut({
      width: width.value,
      height: height.value,
      laneCount: laneCount.value,
      uterineRange: traces.value?.uterineRange ?? null,
      pxPerBpm: bpmPerCm === 'fit' ? null : pxPerCm / bpmPerCm,
      pxPerCm,
      fetalRange: bpmPerCm === 30 ? [30, 240] : [50, 210],
      middleBpm: middleBpm.value,
    });
  });

  /** Null where the time from the end of the trace to birth is unknown. */
  const birthS = computed(() => birthOf({ ...recording.timing, durationS: durationS.value }));
  const originS = computed(() => (paper.value.clock === 'start' ? 0 : (birthS.value ?? durationS.value)));

  /** Where the keyboard works: the cursor if it is in view, else the left edge. */
  const workingTimeS = computed(() => {
    const { startS } = view.value;
    const timeS = recording.cursorS;
    return timeS >= startS && timeS <= startS + shownS.value + 1e-6 ? timeS : startS;
  });
  /** How far an arrow key goes: a round time, about three pixels. */
  const keyStepS = computed(() => stepFor(KEY_STEPS_S, pxPerS.value, 2.5));

  function scrollTo(startS: number): void {
    wantedStartS.value = clamp(startS, 0, durationS.value - shownS.value);
  }

  function panBy(px: number): void {
    scrollTo(view.value.startS + px / pxPerS.value);
  }

  /** Keeps a tenth of the old page in view. */
  function page(direction: 1 | -1): void {
    panBy(0.9 * direction * paperWidth.value);
  }

  function centreOn(timeS: number): void {
    scrollTo(timeS - shownS.value / 2);
  }

  /** Scrolls only if the stretch is not all in view. */
  function show(startS: number, endS: number): void {
    const left = view.value.startS;
    if (startS < left || endS > left + shownS.value) centreOn((startS + endS) / 2);
  }

  /** Scrolls just enough to keep a moving time off the edges. */
  function follow(timeS: number): void {
    const marginS = 0.05 * shownS.value;
    scrollTo(clamp(view.value.startS, timeS + marginS - shownS.value, timeS - marginS));
  }

  /** Runs a change of scale, keeping `anchorS` where it is on the screen. */
  function rescale(change: () => void, anchorS?: number): void {
    const { startS } = view.value;
    const cursorShown = workingTimeS.value === recording.cursorS;
    const fixedS = anchorS ?? (cursorShown ? workingTimeS.value : startS + shownS.value / 2);
    const share = (fixedS - startS) / shownS.value;
    change();
    scrollTo(fixedS - share * shownS.value);
  }

  function zoomBy(factor: number, anchorS?: number): void {
    const least = Math.min(wholePxPerS.value, pxPerS.value);
    const zoomed = clamp(pxPerS.value * factor, least, paperWidth.value / SHORTEST_VIEW_S);
    if (zoomed !== pxPerS.value) rescale(() => (zoom.value = zoomed), anchorS);
  }

  function setPaper(choices: Partial<Paper>): void {
    stored.value = { ...paper.value, ...choices };
  }

  function setSpeed(speed: Paper['speed']): void {
    rescale(() => {
      zoom.value = null;
      setPaper({ speed });
    });
  }

  watch(measuring, () => (caliper.value = null));
  watch(
    () => recording.row?.id,
    () => {
      wantedStartS.value = 0;
      middleBpm.value = MIDDLE_BPM;
      caliper.value = null;
    },
    { flush: 'sync' },
  );

  return {
    paper,
    width,
    height,
    laneCount,
    zoom,
    middleBpm,
    measuring,
    caliper,
    traces,
    followsMother,
    removed,
    durationS,
    shownS,
    view,
    layout,
    birthS,
    originS,
    workingTimeS,
    keyStepS,
    scrollTo,
    panBy,
    page,
    centreOn,
    show,
    follow,
    zoomBy,
    setPaper,
    setSpeed,
  };
});
