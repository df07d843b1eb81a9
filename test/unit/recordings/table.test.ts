import { describe, expect, it } from 'vitest';
import { BUILT_IN_FIELDS } from '#shared/study/clinical-fields';
import { searched, searchIndex, sorted } from '../../../renderer/recordings/arrange';
import { columnsOf, ID_COLUMN } from '../../../renderer/recordings/columns';
import { extended, NO_SELECTION, toggled } from '../../../renderer/recordings/selection';

const columns = columnsOf(BUILT_IN_FIELDS, 'Annotator A');
const column = (field) => columns.find(({ key }) => key === `clinical:${field}`);
const ids = (rows) => rows.map(({ id }) => id).join();
const rows = [
  { id: 'r10', clinical: { ph: 7.3, notes: 'Césarienne' } },
  { id: 'r2', clinical: {} },
  { id: 'r1', clinical: { ph: 7.05 } },
  { id: 'r3', clinical: { ph: 'clotted' } },
];

describe('the table', () => {
  it('sorts ids as people count, and missing values last either way', () => {
    expect(ids(sorted(rows, ID_COLUMN, false))).toBe('r1,r2,r3,r10');
    expect(ids(sorted(rows, column('ph'), false))).toBe('r1,r10,r3,r2');
    expect(ids(sorted(rows, column('ph'), true))).toBe('r3,r10,r1,r2');
  });

  it('finds every word, whatever its accents or decimal sign', () => {
    const index = searchIndex(rows, [ID_COLUMN, column('ph'), column('notes')]);
    expect(ids(searched(rows, index, 'r1 CESAR'))).toBe('r10');
    expect(ids(searched(rows, index, '7,05'))).toBe('r1');
    expect(ids(searched(rows, index, '.*'))).toBe('');
  });

  it('grows and shrinks a range, and keeps what was ticked before', () => {
    const order = [...'abcde'];
    const long = extended(toggled(toggled(NO_SELECTION, 'a'), 'c'), order, 'c', 'e');
    expect([...long.ids].join('')).toBe('acde');
    expect([...extended(long, order, 'e', 'd').ids].join('')).toBe('acd');
    expect([...extended(toggled(NO_SELECTION, 'hidden'), order, 'd', 'c').ids]).toEqual(['hidden', 'c', 'd']);
  });
});
