type Value = string | number | boolean | null | undefined | readonly Value[] | Reason | ReasonValues;
export interface ReasonValues {
  [name: string]: Value;
}

/**
 * Why a value is missing, or what casts doubt on it: plain data, which `inWords` alone turns into a sentence.
 * Among its values, `own` holds whatever is particular to a recording or could tell who is who.
 */
export interface Reason {
  code: string;
  values?: ReasonValues;
}

export interface Missing {
  missing: Reason;
}

export function isMissing(value: unknown): value is Missing {
  return typeof value === 'object' && value !== null && (value as Partial<Missing>).missing !== undefined;
}

/** Without its `own` values: what recordings have in common, and what an anonymised export may say. */
export function generalised(reason: Reason): Reason {
  return JSON.parse(JSON.stringify(reason, (name, value) => (name === 'own' ? undefined : value))) as Reason;
}
