import { parseDecimal } from '#shared/format';
import { BUILT_IN_FIELDS, SECOND_STAGE_FIELD } from '#shared/study/clinical-fields';
import type { ClinicalRecord } from '#shared/study/tables';
import { parseName, timeUnitOf, vocabulary, wordsOf, type Name } from './names';

/** The whole name must match: "venous pH" and "father's age" are other things. */
const FIELD_NAMES = Object.entries({
  ph: `p h, cord ph, ph cord, arterial ph, ph arterial, ph art, art ph, umbilical ph, umbilical artery ph, umbilical arterial ph,
       umbilical cord ph, cord artery ph, cord arterial ph, arterial cord ph, ua ph, ph ua, ph a, ph value, ph wert, na ph, nabelschnur ph,
       nabelarterien ph, ph arteriel, ph cordon, ph au cordon, ph ombilical, ph umbilical, ph de cordon, navelstreng ph, рн`,
  base_deficit: 'base deficit, bd, bd ecf, basendefizit, deficit de base*, deficit en base*, deficit basique',
  base_excess:
    'base excess, be, be ecf, sbe, basenüberschuss, basenexzess, exces de base*, exceso de base*, eb',
  lactate: 'lactat*, laktat*, lattat*, lac, lact, cord lactate, лактат, 乳酸',
  pco2: 'p co 2, pa co 2',
  apgar1: 'apgar 1, apgar at 1, apgar score 1, apgar a 1, 1 min apgar, 1 minute apgar, апгар 1',
  apgar5: 'apgar 5, apgar at 5, apgar score 5, apgar a 5, 5 min apgar, 5 minute apgar, апгар 5',
  gestational_weeks:
    'gest, gest weeks, gestation*, gestational age, gest age, ga, weeks, ssw, gestationsalter, age gestationnel, terme, edad gestacional, eta gestazionale',
  birth_weight_g:
    'weight, birth weight, bw, geburtsgewicht, gewicht, poids, poids de naissance, peso, peso al nacer, geboortegewicht',
  sex: 'sex, gender, sexe, sexo, sesso, geschlecht, geslacht, pohlavi, пол, 性别',
  maternal_age:
    'age, maternal age, mother age, mother s age, age maternel, alter, alter der mutter, edad, edad materna, eta materna',
  parity: 'parity, parite, parität, paridad, parita, pariteit',
  delivery_mode:
    'deliv type, delivery, delivery mode, delivery type, mode of delivery, type of delivery, geburtsmodus, mode d accouchement, accouchement, tipo de parto, parto',
  first_stage_min: 'i stage, first stage, length of the first stage',
  second_stage_min:
    'ii stage, stage ii min, length of the second stage, second stage duration, second stage length',
  [SECOND_STAGE_FIELD]:
    'pos ii st, ind stage ii, start of the second stage, start of second stage, second stage start',
  to_birth_min: 'sig 2 birth, sig 2 end, to birth, time to birth, end of trace to birth',
  sensor: 'sensor, rec type, capteur',
  notes: 'note, notes, comment*, remark*, bemerkung*, kommentar*, notiz*, remarque*, nota*, observacion*',
}).map(([key, names]) => ({ key, names: vocabulary(names) }));

/** The key of the built-in clinical field that a column or a header field names. */
export function clinicalKeyOf({ words, unit }: Name): string | undefined {
  const whole = `${words} ${unit}`.trim();
  return (
    BUILT_IN_FIELDS.find(({ key }) => wordsOf(key) === whole)?.key ??
    FIELD_NAMES.find(({ names }) => names.is(words) || names.is(whole))?.key
  );
}

/** As CTU-UHB numbers them; its sexes are those of ISO/IEC 5218. */
const CODES = new Map<string, Partial<Record<number, string>>>([
  ['sex', { 1: 'male', 2: 'female' }],
  ['deliv type', { 1: 'vaginal', 2: 'caesarean' }],
  ['rec type', { 1: 'Doppler', 2: 'scalp electrode', 12: 'both' }],
]);
const MAY_BE_NEGATIVE = ['base_excess', 'base_deficit'];
const SECONDS_IN: Partial<Record<string, number>> = { ms: 0.001, s: 1, min: 60, h: 3600, days: 86_400 };
/** By "from>to". */
const FACTORS = new Map([
  ['kg>g', 1000],
  ['mm hg>kpa', 0.133322],
  ['mmhg>kpa', 0.133322],
  ['days>weeks', 1 / 7],
  // Lactate, 90.08 g/mol.
  ['mg dl>mmol l', 1 / 9.008],
]);

/** A number of the column `name` as the field `key` stores it; null where it stands for "unknown". */
export function clinicalNumber(
  key: string,
  name: Name,
  value: number,
  rateHz: number | null,
): number | string | null {
  if (value === -1 && !MAY_BE_NEGATIVE.includes(key)) return null;
  const field = BUILT_IN_FIELDS.find((known) => known.key === key);
  if (field?.type !== 'number') return CODES.get(name.words)?.[value] ?? String(value);

  const from = timeUnitOf(name.unit) ?? name.unit;
  if (key === SECOND_STAGE_FIELD && (from === 'samples' || /^(pos|ind) /.test(name.words)))
    return value > 0 && rateHz ? value / rateHz : null;
  const to = wordsOf(field.unit);
  const factor = FACTORS.get(`${from}>${to}`) ?? (SECONDS_IN[from] ?? NaN) / (SECONDS_IN[to] ?? NaN);
  return factor === 1 || Number.isNaN(factor) ? value : Number((value * factor).toPrecision(6));
}

/** Thousands of files share a few dozen field names. */
const knownNames = new Map<string, { name: Name; key: string | undefined }>();

/** The clinical values among the fields of a file's header. Implausible ones are kept. */
export function clinicalOfHeader(header: [string, string][], rateHz: number | null): ClinicalRecord {
  const clinical: ClinicalRecord = {};
  for (const [label, text] of header) {
    let known = knownNames.get(label);
    if (!known) {
      // A field of a MATLAB struct is named by its last part.
      const name = parseName(label.replace(/^(\w{3,}\.)+(?=\w{2})/, ''));
      known = { name, key: clinicalKeyOf(name) };
      if (knownNames.size < 1000) knownNames.set(label, known);
    }
    const { name, key } = known;
    if (!key || key === 'notes') continue;
    const number = parseDecimal(text);
    const choices = BUILT_IN_FIELDS.find((field) => field.key === key)?.choices ?? [];
    const value =
      number === null
        ? choices.find((choice) => wordsOf(choice) === wordsOf(text))
        : clinicalNumber(key, name, number, rateHz);
    if (value !== null && value !== undefined && value !== Infinity && value !== -Infinity)
      clinical[key] ??= value;
  }
  return clinical;
}
