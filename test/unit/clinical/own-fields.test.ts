import { describe, expect, it } from 'vitest';
import { BUILT_IN_FIELDS, field } from '#shared/study/clinical-fields';
import { draftOfField, fieldOfDraft, keyFor } from '../../../renderer/clinical/own-fields';

const made = (typed) =>
  fieldOfDraft({ ...draftOfField(field('', 'Own', {})), ...typed }, 'own', BUILT_IN_FIELDS);

describe('own fields', () => {
  it.each([
    ['Température (°C)', 'temperature_c'],
    ['pH', 'ph_2'],
    ['Duration', 'duration_2'],
    ['10-min Apgar', 'field_10_min_apgar'],
    ['__proto__', 'proto'],
    ['体重', 'field'],
  ])('“%s” gets the key %s', (label, key) => {
    expect(keyFor(label, BUILT_IN_FIELDS)).toBe(key);
  });

  it('reads bounds and choices', () => {
    expect(made({ min: '35,5' })).toMatchObject({ min: 35.5, max: null });
    expect(made({ type: 'choice', choices: 'yes\n no \n\nyes' }).choices).toEqual(['yes', 'no']);
  });

  it.each([
    [{ label: ' ' }, 'Give the field a name'],
    [{ label: 'cord ph' }, 'already a field'],
    [{ min: 'low' }, 'not a number'],
    [{ min: '2', max: '1' }, 'above the highest'],
    [{ type: 'choice', choices: 'yes' }, 'at least two'],
  ])('refuses %o', (typed, message) => {
    expect(made(typed)).toContain(message);
  });
});
