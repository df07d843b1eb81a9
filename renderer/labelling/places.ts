import { useEventListener, useTimeoutFn } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import * as z from 'zod';
import { unseenSpans } from '#shared/labels/review';
import { mergeSpans } from '#shared/signal/spans';
import { readingsAlong } from '#shared/team/batches';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';
import { useViewportStore } from '../strip/viewport';
import { useSavingStore } from './saving';

const visitSchema = z.object({
  token: z.string(),
  startS: z.number(),
  seen: z.array(z.object({ start: z.number(), end: z.number() })),
});
/** Of one annotator in one study. The latest visit comes first, as does the latest entry. */
const entrySchema = z.object({ owner: z.string(), isLabelling: z.boolean(), visits: z.array(visitSchema) });
type Entry = z.infer<typeof entrySchema>;

const MOST_ENTRIES = 12;
const MOST_VISITS = 200;
const SAVE_AFTER_MS = 400;
/** At a slower paper speed a deceleration cannot be judged, so a page does not count as seen. */
const READABLE_CM_PER_MIN = 0.5;

/** Where each annotator stopped, and which pages they have seen. It is kept on this computer. */
export const usePlacesStore = defineStore('label-places', () => {
  const session = useSessionStore();
  const study = useStudyStore();
  const recording = useRecordingStore();
  const viewport = useViewportStore();
  const saving = useSavingStore();
  const stored = session.viewPreference('labelling.places', z.array(entrySchema), []);
  const unsaved = shallowRef<Entry[] | null>(null);
  const entries = computed(() => unsaved.value ?? stored.value);

  const owner = computed(() => JSON.stringify([session.state?.study?.path, session.annotator]));
  const entry = computed(() => entries.value.find((each) => each.owner === owner.value));
  // An id may name a patient, and the preferences are not guarded as a study is.
  const tokens = computed(() => {
    const readings = readingsAlong(study.recordings.map(({ contentHash }) => contentHash));
    return new Map(
      study.recordings.map(({ id, contentHash }, i) => [id, `${contentHash.slice(0, 12)}/${readings[i]}`]),
    );
  });
  const token = computed(() => tokens.value.get(recording.id ?? ''));
  const visit = computed(() => entry.value?.visits.find((each) => each.token === token.value));
  const lastRecording = computed(() => {
    const last = entry.value?.visits.at(0)?.token;
    return [...tokens.value].find(([, each]) => each === last)?.[0];
  });

  function save(): void {
    if (unsaved.value) stored.value = unsaved.value;
    unsaved.value = null;
  }
  const timer = useTimeoutFn(save, SAVE_AFTER_MS, { immediate: false });
  useEventListener(window, 'beforeunload', save);

  function note(isLabelling: boolean, visits: Entry['visits']): void {
    const others = entries.value.filter((other) => other.owner !== owner.value);
    unsaved.value = [{ owner: owner.value, isLabelling, visits }, ...others].slice(0, MOST_ENTRIES);
    timer.start();
  }

  const shown = computed(() =>
    saving.isLabelling && recording.signal && viewport.width > 0 ? `${owner.value} ${token.value}` : null,
  );
  watch(
    [shown, () => viewport.view.startS, () => viewport.shownS],
    ([now], [before]) => {
      if (!study.loaded || !session.state?.study) return;
      if (now === null || token.value === undefined) {
        if (entry.value && !saving.isLabelling) note(false, entry.value.visits);
        return;
      }
      // The cursor lies elsewhere if a place was asked for.
      if (now !== before && visit.value && recording.cursorS === 0) {
        viewport.scrollTo(visit.value.startS);
        recording.cursorS = viewport.view.startS;
      }
      const { startS, pxPerS } = viewport.view;
      const isReadable = (60 * pxPerS) / viewport.paper.pxPerCm >= READABLE_CM_PER_MIN;
      const page = { start: Math.floor(startS), end: Math.ceil(startS + viewport.shownS) };
      const seen = mergeSpans([...(visit.value?.seen ?? []), ...(isReadable ? [page] : [])]);
      const others = entry.value?.visits.filter((other) => other.token !== token.value) ?? [];
      note(true, [{ token: token.value, startS, seen }, ...others].slice(0, MOST_VISITS));
    },
    { flush: 'post' },
  );

  watch(
    () => study.loaded,
    async (loaded) => {
      if (loaded && lastRecording.value !== undefined && (entry.value?.isLabelling || session.blindedCopy))
        await recording.open(lastRecording.value, { tab: 'label' });
    },
    { flush: 'post' },
  );

  /** The parts of the open recording that hold signal and have never been on the screen. */
  const unseen = computed(() => {
    const { times, values } = viewport.traces?.kept ?? {};
    return unseenSpans(visit.value?.seen ?? [], viewport.durationS).filter(({ start, end }) =>
      values?.some((bpm, i) => bpm > 0 && times && times[i] >= start && times[i] <= end),
    );
  });

  return { lastRecording, unseen, save };
});
