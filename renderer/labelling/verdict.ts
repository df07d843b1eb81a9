import { computed } from 'vue';
import { toggled } from '#shared/labels/marks';
import { put, remove } from '#shared/study/edits';
import type { FigoClass } from '#shared/study/tables';
import { wholeClassEdits } from '../clinical/figo-edits';
import { useNoticeStore } from '../stores/notices';
import { useRecordingStore } from '../stores/recording';
import { useStudyStore } from '../stores/study';
import { useEditorStore } from './editor';
import { CLASS_KIND } from './label';
import { useLabelsStore } from './labels';
import { useSavingStore } from './saving';

/** What the annotator says of a recording as a whole: its FIGO class, and that the work on it is done. */
export function useVerdict() {
  const recording = useRecordingStore();
  const study = useStudyStore();
  const notices = useNoticeStore();
  const labels = useLabelsStore();
  const editor = useEditorStore();
  const saving = useSavingStore();

  const whole = computed(() => labels.classes.find((row) => labels.isMine(row) && row.startS === null));
  /** A selected FIGO stretch, or a stretch just drawn, takes the class in place of the whole recording. */
  const stretch = computed(() =>
    editor.editable?.source === 'class' || editor.isNew ? editor.editable : null,
  );
  const figo = computed(() => (stretch.value ? stretch.value.type : whole.value?.figo));
  const reasons = computed(() => stretch.value?.flags ?? whole.value?.reasons ?? []);
  const classified = computed(() =>
    stretch.value ? stretch.value.source === 'class' && !!figo.value : !!figo.value,
  );

  const takesReasons = computed(() => classified.value && figo.value !== 'normal');

  const myReviews = computed(() => saving.withPending('reviews', study.reviews).filter(labels.isMine));
  const review = computed(() => myReviews.value.find((row) => row.recording === labels.recordingId));
  const reviewedIds = computed(() => new Set(myReviews.value.map((row) => row.recording)));
  const progress = computed(() => ({
    done: recording.order.filter((id) => reviewedIds.value.has(id)).length,
    total: recording.order.length,
  }));

  function classify(chosen: FigoClass): void {
    if (stretch.value) {
      const flags = classified.value && chosen !== 'normal' ? stretch.value.flags : [];
      return editor.change({ source: 'class', kind: CLASS_KIND, type: chosen, flags });
    }
    editor.status = `FIGO class of ${labels.recordingId}: ${chosen}`;
    saveWhole(`Class ${labels.recordingId} as ${chosen}`, chosen);
  }

  function clearClass(): void {
    if (stretch.value) editor.discard();
    else saveWhole(`Clear the class of ${labels.recordingId}`, null);
  }

  function saveWhole(description: string, chosen: FigoClass | null): void {
    void saving.save(description, wholeClassEdits(labels.recordingId, labels.annotator, whole.value, chosen));
  }

  function toggleReason(reason: string): void {
    const next = toggled(reasons.value, reason);
    if (!takesReasons.value)
      editor.status = 'Reasons go with a suspicious or pathological class: press 2 or 3.';
    else if (stretch.value) editor.change({ flags: next });
    else if (whole.value) {
      void saving.save(`Change the reasons for the class of ${labels.recordingId}`, [
        put('classes', { ...whole.value, reasons: next }),
      ]);
    }
  }

  function toggleReviewed(): Promise<boolean> {
    const { recordingId, annotator } = labels;
    if (review.value)
      return saving.save(`Mark ${recordingId} as not reviewed`, [remove('reviews', review.value)]);
    const row = { recording: recordingId, annotator, reviewedAt: new Date().toISOString() };
    return saving.save(`Mark ${recordingId} as reviewed`, [put('reviews', row)]);
  }

  /** In the table's order, coming round: first those never touched, then those begun and not reviewed. */
  function openNext(): void {
    const here = recording.order.indexOf(labels.recordingId);
    const open = [...recording.order.slice(here + 1), ...recording.order.slice(0, Math.max(0, here))].filter(
      (id) => !reviewedIds.value.has(id),
    );
    const begun = new Set(
      [...study.markCounts, ...study.classes].filter(labels.isMine).map((row) => row.recording),
    );
    const next = open.find((id) => !begun.has(id)) ?? open.at(0);
    if (next === undefined) notices.info('You have reviewed every other recording in the table.');
    else void recording.open(next);
  }

  async function finish(): Promise<void> {
    if (editor.draft) editor.commit();
    if (review.value || (await toggleReviewed())) openNext();
  }

  return {
    stretch,
    figo,
    reasons,
    classified,
    takesReasons,
    review,
    progress,
    classify,
    clearClass,
    toggleReason,
    toggleReviewed,
    openNext,
    finish,
  };
}
