import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { countEvents } from '#shared/labels/event-agreement';
import type { Edit } from '#shared/study/edits';
import { CONSENSUS, rowKey } from '#shared/study/tables';
import { commonClasses, groupAgreement, pairAgreement } from '#shared/team/agreement';
import { compareLabels, isAgreed } from '#shared/team/comparison';
import { adoptAgreed, adoptMajority, adoptSide, verdictsOn } from '#shared/team/consensus';
import type { Labels } from '#shared/team/labels';
import { classOf, markOf } from '#test/support/studies';

const labels = (some: Partial<Labels> = {}): Labels => ({
  marks: [],
  classes: [],
  rejections: [],
  reviews: [],
  ...some,
});

function edited(before: Labels, edits: Edit[]): Labels {
  const after = { ...before };
  for (const { table, action, row } of edits)
    after[table] = [
      ...after[table].filter((other) => rowKey(table, other) !== rowKey(table, row)),
      ...(action === 'put' ? [row] : []),
    ];
  return after;
}

const A = labels({
  marks: [
    markOf('a1', 'A', 100, { type: 'late', flags: ['deep', 'complicated'] }),
    markOf('a2', 'A', 200, { type: 'late' }),
    markOf('a3', 'A', 300),
    markOf('a4', 'A', 400, { kind: 'note' }),
    markOf('a5', 'A', 100, { recording: 'r2' }),
  ],
  classes: [classOf('r1', 'A', 'normal'), classOf('r2', 'A', 'suspicious')],
});
const B = labels({
  marks: [
    markOf('b1', 'B', 110, { type: 'late', flags: ['deep'] }),
    markOf('b2', 'B', 205, { type: 'variable' }),
    markOf('b3', 'B', 300, { kind: 'acceleration' }),
  ],
  classes: [classOf('r1', 'B', 'pathological'), classOf('r2', 'B', 'suspicious')],
});
const comparisons = compareLabels(A, B, ['r1', 'r2']);

describe('comparing two annotators', () => {
  it('lists what they differ on, in order of time', () => {
    const differing = comparisons
      .filter((each) => !isAgreed(each))
      .map(({ sides }) => sides.map((side) => side?.id));
    expect(differing).toEqual([
      [A.classes[0].id, B.classes[0].id],
      ['a2', 'b2'],
      ['a3', undefined],
      [undefined, 'b3'],
    ]);
  });

  it('counts events only in recordings that both have worked on', () => {
    expect(pairAgreement(comparisons).events).toEqual([
      { kind: 'acceleration', pairs: 0, inA: 0, inB: 1, f: 0 },
      { kind: 'deceleration', pairs: 2, inA: 3, inB: 2, f: 0.8 },
    ]);
    const reviewed = { ...B, reviews: [{ recording: 'r2', annotator: 'B', reviewedAt: '' }] };
    expect(pairAgreement(compareLabels(A, reviewed, ['r1', 'r2'])).events[1]).toMatchObject({
      inA: 4,
      f: 4 / 6,
    });
  });

  it('tabulates classes and types', () => {
    const { recordings, decelerationTypes } = pairAgreement(comparisons);
    expect(recordings).toMatchObject({
      n: 2,
      same: 1,
      table: [
        [0, 0, 1],
        [0, 1, 0],
        [0, 0, 0],
      ],
    });
    expect(recordings.kappa?.value).toBeCloseTo(1 / 3, 12);
    expect(decelerationTypes).toMatchObject({ n: 2, same: 1 });
  });
});

describe('the consensus layer', () => {
  it('takes the mean of what is agreed, once', () => {
    const consensus = edited(labels(), adoptAgreed(comparisons, verdictsOn(comparisons, labels())));
    expect(consensus.marks).toMatchObject([
      { annotator: CONSENSUS, startS: 105, endS: 135, type: 'late', flags: ['deep'] },
    ]);
    expect(consensus.classes).toEqual([classOf('r2', CONSENSUS, 'suspicious')]);
    expect(adoptAgreed(comparisons, verdictsOn(comparisons, consensus))).toEqual([]);
  });

  it('counts a mark drawn by hand as a verdict', () => {
    const drawn = markOf('c', CONSENSUS, 195, { type: 'early' });
    expect(verdictsOn(comparisons, labels({ marks: [drawn] })).filter(Boolean)).toEqual([
      { table: 'marks', row: drawn },
    ]);
  });

  it('settles exactly the disagreement whose side is adopted, also on a change of mind', () => {
    const marks = (annotator: string) =>
      fc
        .array(fc.tuple(fc.nat(200), fc.nat(40), fc.constantFrom('late', 'early')), {
          minLength: 1,
          maxLength: 8,
        })
        .map((all) =>
          all.map(([start, length, type], i) =>
            markOf(annotator + i, annotator, start, { endS: start + length, type }),
          ),
        );
    const choices = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1)), { maxLength: 12 });
    const property = fc.property(marks('A'), marks('B'), choices, (a, b, picks) => {
      const all = compareLabels(labels({ marks: a }), labels({ marks: b }), ['r1']);
      const spans = (some) => some.map(({ startS, endS }) => ({ start: startS, end: endS }));
      expect(pairAgreement(all).events[0]).toMatchObject(countEvents(spans(a), spans(b)));
      let consensus = labels();
      const expected = all.map(() => 'open');
      for (const [pick, side] of picks) {
        const index = pick % all.length;
        consensus = edited(
          consensus,
          adoptSide({ comparison: all[index], verdict: verdictsOn(all, consensus)[index] }, side),
        );
        expected[index] = all[index].sides[side]?.['type'] ?? 'nothing';
      }
      expect(
        verdictsOn(all, consensus).map((verdict) => (verdict ? (verdict.row['type'] ?? 'nothing') : 'open')),
      ).toEqual(expected);
    });
    fc.assert(property, { seed: 4 });
  });

  it('takes a majority’s class, and leaves a split open', () => {
    const third = [
      classOf('r1', 'C', 'suspicious'),
      classOf('r2', 'C', 'normal'),
      classOf('r3', 'C', 'normal'),
    ];
    const common = commonClasses([A.classes, B.classes, third], ['r1', 'r2', 'r3']);
    expect(groupAgreement(common)).toMatchObject({ n: 2, unanimous: 0 });
    expect(adoptMajority(common, []).map(({ row }) => row)).toEqual([classOf('r2', CONSENSUS, 'suspicious')]);
    expect(adoptMajority(common, [classOf('r2', CONSENSUS, 'normal')])).toEqual([]);
  });
});
