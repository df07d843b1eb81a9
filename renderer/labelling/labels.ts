import { defineStore } from 'pinia';
import { computed } from 'vue';
import { countOf } from '#shared/format';
import { computedBaselines } from '#shared/labels/baseline';
import { BUILT_IN_KINDS, OWN_KINDS, type Mark } from '#shared/labels/kinds';
import { inTimeOrder, liesMostlyIn, newMark } from '#shared/labels/marks';
import { measureContext as contextOf } from '#shared/labels/measures';
import { suggestedMarks, undecided } from '#shared/labels/suggestions';
import { isRepeat } from '#shared/study/readings';
import { put, type Edit } from '#shared/study/edits';
import type { Row } from '#shared/study/tables';
import { useRecordingStore } from '../stores/recording';
import { useSessionStore } from '../stores/session';
import { useStudyStore } from '../stores/study';
import { useViewportStore } from '../strip/viewport';
import { editOf, labelsOfClass, nameOf, type Label } from './label';
import { memoised } from '#shared/memoised';
import { sameRow, steadyList } from './reuse';
import { useSavingStore } from './saving';
import { useComputedLabels } from './use-computed-labels';

/** The marks, FIGO stretches and suggestions of the open recording, and how a change to one is saved. */
export const useLabelsStore = defineStore('labels', () => {
  const recording = useRecordingStore();
  const session = useSessionStore();
  const study = useStudyStore();
  const viewport = useViewportStore();
  const saving = useSavingStore();

  const editing = computed(() => saving.isLabelling);
  const annotator = computed(() => session.annotator);
  const recordingId = computed(() => recording.row?.id ?? '');
  const kinds = computed(() => [...BUILT_IN_KINDS, ...study.setting(OWN_KINDS)]);

  /** A suggestion rests on the whole recording, so a replay has none. */
  const mayCompute = computed(() => editing.value && !session.blind && recording.replayS === null);
  const { result, problem, waiting } = useComputedLabels(mayCompute);
  const offering = computed(() => mayCompute.value && viewport.paper.showSuggestions);
  const computedLines = computed(() => computedBaselines(result.value?.baseline));

  const isMine = (row: { annotator: string }): boolean => row.annotator === annotator.value;

  function rowsHere<Table extends 'marks' | 'classes' | 'rejections'>(
    table: Table,
    rows: Row<Table>[],
  ): Row<Table>[] {
    const id = recordingId.value;
    return saving.withPending(table, rows).filter((row) => row.recording === id);
  }

  const labelOfMark = memoised((mark: Mark): Label => ({ ...mark, source: 'mark' }));
  const classes = steadyList(() => rowsHere('classes', study.classes));
  const rejections = steadyList(() => rowsHere('rejections', recording.rejections).filter(isMine));
  const saved = steadyList(() =>
    [...rowsHere('marks', recording.marks).map(labelOfMark), ...classes.value.flatMap(labelsOfClass)].sort(
      inTimeOrder,
    ),
  );
  const own = steadyList(() => saved.value.filter(isMine));
  // A panel's second readings would double the lanes. They are compared in Team.
  const others = steadyList(() =>
    viewport.paper.showOthers && !session.blind
      ? saved.value.filter((label) => !isMine(label) && !isRepeat(label.annotator))
      : [],
  );

  const proposed = computed(() =>
    suggestedMarks(result.value?.events ?? [], recordingId.value, annotator.value)
      .map((mark): Label => ({ ...mark, source: 'suggestion' }))
      .sort(inTimeOrder),
  );
  const suggestions = steadyList(() =>
    offering.value ? undecided(proposed.value, [...own.value, ...rejections.value]) : [],
  );

  /** What the annotator can edit, in time order. */
  const mine = computed(() => [...own.value, ...suggestions.value].sort(inTimeOrder));
  const byId = computed(() => new Map([...mine.value, ...others.value].map((label) => [label.id, label])));
  const measureContext = computed(
    () => recording.signal && contextOf(recording.signal, own.value, result.value?.baseline),
  );

  /** An event of the heart rate where the fetal channel follows the maternal one. */
  const mayBeMaternal = (label: Label): boolean =>
    ['deceleration', 'acceleration'].includes(label.kind) && liesMostlyIn(label, viewport.followsMother);

  function create(fields: Pick<Mark, 'kind' | 'startS' | 'endS'> & Partial<Mark>): Label {
    const owner = { id: crypto.randomUUID(), recording: recordingId.value, annotator: annotator.value };
    return { ...newMark({ ...owner, ...fields }), source: 'mark' };
  }

  /** Keeps a computed event from being offered again once `successor`, if any, no longer stands for it. */
  function rejection(before: Label | undefined, successor: Label[]): Edit[] {
    if (before?.origin !== 'computed' || before.source === 'class' || before.kind === 'baseline') return [];
    if (undecided([before], successor).length === 0) return [];
    const { recording, annotator, kind, startS, endS } = before;
    return [put('rejections', { id: crypto.randomUUID(), recording, annotator, kind, startS, endS })];
  }

  /** Returns the label as it is stored: a suggestion becomes a mark, under a new id. */
  function save(label: Label): Label {
    const before = byId.value.get(label.id);
    const accepted = label.source === 'suggestion';
    const after: Label = accepted ? { ...label, id: crypto.randomUUID(), source: 'mark' } : label;
    const edit = editOf('put', after);
    if (edit && !(before && sameRow(before, after))) {
      const verb = accepted ? 'Accept' : before ? 'Change' : 'Mark';
      void saving.save(`${verb} ${nameOf(after)} in ${after.recording}`, [
        edit,
        ...rejection(before, [after]),
      ]);
    }
    return after;
  }

  /** One step in which `after` takes the place of `before`. */
  function replace(verb: string, before: Label[], after: Label[]): void {
    const gone = before.filter(({ id }) => !after.some((label) => label.id === id));
    const edits = [
      ...gone.map((label) => editOf('remove', label)),
      ...after.map((label) => editOf('put', label)),
    ];
    void saving.save(
      `${verb} ${nameOf(after[0])} in ${recordingId.value}`,
      edits.filter((edit) => edit !== null),
    );
  }

  /** Those that may be the mother's are left to be decided one by one. */
  function acceptAll(kind: string): void {
    const edits = suggestions.value
      .filter((label) => label.kind === kind && !mayBeMaternal(label))
      .flatMap((label) => editOf('put', { ...label, id: crypto.randomUUID() }) ?? []);
    if (edits.length === 0) return;
    void saving.save(`Accept ${countOf(edits.length, `suggested ${kind}`)} in ${recordingId.value}`, edits);
  }

  function discard(id: string): void {
    const label = byId.value.get(id);
    if (!label || !isMine(label)) return;
    const removal = label.source === 'suggestion' ? null : editOf('remove', label);
    const description = `${removal ? 'Delete' : 'Reject'} ${nameOf(label)} in ${label.recording}`;
    void saving.save(description, [...(removal ? [removal] : []), ...rejection(label, [])]);
  }

  return {
    editing,
    annotator,
    recordingId,
    kinds,
    result,
    problem,
    waiting,
    offering,
    computedLines,
    classes,
    others,
    suggestions,
    mine,
    byId,
    measureContext,
    isMine,
    mayBeMaternal,
    create,
    save,
    replace,
    acceptAll,
    discard,
  };
});
