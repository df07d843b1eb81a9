import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_FIELDS, field } from '#shared/study/clinical-fields';
import {
  formatClinicalValue,
  implausibility,
  parseClinicalValue,
  readClinicalValue,
  valueOf,
} from '#shared/study/clinical-values';

const named = (key) => BUILT_IN_FIELDS.find((known) => known.key === key);

describe('typed values', () => {
  it.each([
    ['ph', '7,05', 7.05],
    ['ph', ' 7.2 ', 7.2],
    ['ph', '', null],
    ['ph', 'n/a', null],
    ['base_deficit', '−3,4', -3.4],
    ['lactate', '4.1 mmol/l', 4.1],
    ['apgar5', '0', 0],
    ['gestational_weeks', '39+2', 39 + 2 / 7],
    ['gestational_weeks', '39w2d', 39 + 2 / 7],
    ['birth_weight_g', '3,450', 3450],
    ['second_stage_s', '1:05:30', 3930],
    ['second_stage_s', '65:30', 3930],
    ['second_stage_s', '65,5 min', 3930],
    ['second_stage_s', '3930', 3930],
    ['delivery_mode', 'Cesarean section', 'caesarean'],
    ['sensor', 'doppler', 'Doppler'],
    ['notes', 'NA', 'NA'],
  ])('%s reads “%s”', (key, text, value) => {
    expect(parseClinicalValue(named(key), text)).toEqual({ value });
  });

  it.each([
    ['ph', '70.5', 'Cord pH must be a number from 6.5 to 7.7, not “70.5”.'],
    ['ph', '7.0.5', 'from 6.5 to 7.7'],
    ['apgar1', '7,5', 'a whole number from 0 to 10'],
    ['gestational_weeks', '39+7', 'from 20 to 45 weeks'],
    ['second_stage_s', '1:75:00', 'like 1:05:00'],
    ['sex', 'x', 'one of male, female'],
  ])('%s refuses “%s”', (key, text, message) => {
    expect(parseClinicalValue(named(key), text).error).toContain(message);
  });

  it('refuses a number too large to store, even without bounds', () => {
    expect(parseClinicalValue(field('own', 'Own', {}), '1e999')).toHaveProperty('error');
  });

  it('reads back what it shows', () => {
    const values = fc.oneof(
      fc.tuple(
        fc.constant('ph'),
        fc.integer({ min: 6500, max: 7700 }).map((n) => n / 1000),
      ),
      fc.tuple(
        fc.constant('gestational_weeks'),
        fc.integer({ min: 140, max: 315 }).map((n) => n / 7),
      ),
      fc.tuple(fc.constant('second_stage_s'), fc.integer({ min: 0, max: 200_000 })),
      fc.tuple(
        fc.constant('base_excess'),
        fc.integer({ min: -400, max: 150 }).map((n) => n / 10),
      ),
    );
    const property = fc.property(values, ([key, value]) => {
      const shown = formatClinicalValue(named(key), value);
      expect(parseClinicalValue(named(key), shown).value).toBeCloseTo(value, 9);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('imported values', () => {
  it('keeps and flags what typing would refuse', () => {
    expect(readClinicalValue(named('first_stage_min'), '393425')).toBe(393425);
    expect(implausibility(named('first_stage_min'), 393425)).toContain('from 0 to 4320 min');
    expect(readClinicalValue(named('ph'), 'clotted')).toBe('clotted');
    expect(implausibility(named('ph'), 'clotted')).toContain('“clotted” is implausible');
  });

  it('flags neither a plausible nor a missing value', () => {
    expect(implausibility(named('base_deficit'), -3.4)).toBeNull();
    expect(implausibility(named('ph'), valueOf({}, 'constructor'))).toBeNull();
  });
});
