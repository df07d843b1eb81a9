import { defineStore } from 'pinia';
import { computed } from 'vue';
import { drawnBaselines } from '#shared/labels/baseline';
import type { MarkKind } from '#shared/labels/kinds';
import { UNSURE } from '#shared/labels/reasons';
import { memoised } from '#shared/memoised';
import type { Box, Focus, Line } from '../strip/scene';
import { useBaselineEditor } from './baseline-editor';
import { useEditorStore } from './editor';
import { channelOf, CLASS_KIND, inkOf, isLine, nameOf, type Label } from './label';
import { useLabelsStore } from './labels';
import { measureLine } from './measure-text';

/** The annotator's own FIGO stretches lie in the first lane, which is always there while labelling. */
export const CLASS_LANE = 0;

const BASELINE_INK = 0;

export function boxAt(place: Box['place'], label: Label, kinds: MarkKind[]): Box {
  const { id, startS, endS, kind, type, flags, text, source, excluded, origin } = label;
  const name = [type ?? (excluded ? 'excluded' : kind), ...flags].join(', ');
  const words = (kind === 'note' && text ? text : text ? `${name}: ${text}` : name).slice(0, 60);
  const key = type?.[0] ?? (kinds.find((known) => known.name === kind)?.key || kind[0]);
  const suffix = source === 'suggestion' ? '?' : origin === 'computed' ? '*' : '';
  const doubt = flags.includes(UNSURE) ? '~' : '';
  const underlined = typeof place === 'object' && channelOf(kind, kinds) === 'uterine';
  return {
    id,
    startS,
    endS,
    place,
    text: words + suffix,
    shortText: doubt + (source === 'class' ? (type ?? '') : key.toUpperCase() + suffix),
    ink: inkOf(label, kinds),
    style: source === 'suggestion' ? 'suggested' : excluded ? 'excluded' : underlined ? 'underline' : 'solid',
  };
}

/** The labels of the open recording, as the strip draws them. */
export const useOverlayStore = defineStore('label-overlay', () => {
  const labels = useLabelsStore();
  const editor = useEditorStore();
  const baseline = useBaselineEditor();

  const hasClassLane = computed(() => labels.editing || labels.mine.some(({ source }) => source === 'class'));
  const otherNames = computed(() => [...new Set(labels.others.map(({ annotator }) => annotator))].sort());
  const laneNames = computed(() => [...(hasClassLane.value ? [CLASS_KIND] : []), ...otherNames.value]);

  const boxOf = computed(() => {
    const { annotator, kinds } = labels;
    const firstLane = Number(hasClassLane.value);
    const names = otherNames.value;
    return memoised((label: Label): Box => {
      const ownPlace = label.source === 'class' ? { lane: CLASS_LANE } : channelOf(label.kind, kinds);
      const place =
        label.annotator === annotator ? ownPlace : { lane: firstLane + names.indexOf(label.annotator) };
      return boxAt(place, label, kinds);
    });
  });
  const boxes = computed(() =>
    [...labels.mine, ...labels.others].filter((one) => !isLine(one)).map(boxOf.value),
  );

  const lines = computed<Line[]>(() => {
    const editing = labels.editing && editor.drawsBaseline;
    const styled = (all: Line['corners'][], style: Line['style'], ink: Line['ink']): Line[] =>
      all.map((corners) => ({ corners, style, ink }));
    const all = [
      ...styled(drawnBaselines(labels.others), 'faint', 'mutedText'),
      ...styled(labels.offering ? labels.computedLines : [], 'dashed', BASELINE_INK),
      ...styled(drawnBaselines(baseline.lines.value), editing ? 'editable' : 'solid', BASELINE_INK),
    ];
    const corner = editing ? baseline.selected.value?.corner : undefined;
    return corner ? [...all, { corners: [corner], style: 'editable', ink: 'highlight' }] : all;
  });

  const focus = computed<Focus | null>(() => {
    const { current: label, measures } = editor;
    if (!label || !measures || isLine(label)) return null;
    const { extremeS, baselineBpm, depthBpm, lagS } = measures;
    const sign = label.kind === 'deceleration' ? -1 : 1;
    return {
      box: boxOf.value(label),
      grips: !labels.isMine(label) ? 'none' : editor.justDrawn || editor.isNew ? 'name' : 'all',
      caption: `${nameOf(label).slice(0, 60)} · ${measureLine(label.kind, measures)}${labels.mayBeMaternal(label) ? ' · maternal?' : ''}`,
      depth:
        extremeS !== null && baselineBpm !== null && depthBpm !== null
          ? { timeS: extremeS, fromBpm: baselineBpm, toBpm: baselineBpm + sign * depthBpm }
          : null,
      contractionPeakS: extremeS !== null && lagS !== null ? extremeS - lagS : null,
    };
  });

  return { laneNames, boxes, lines, focus };
});
