const LONGEST_FIELD = 10_000;

/** Splits "# pH: 7.14", "fs = 4" and "#Gest. weeks  37" into a name and a value. Other text is a "Comment". */
export function fieldOfComment(line: string): [name: string, value: string] {
  const text = line
    .slice(0, LONGEST_FIELD)
    .replace(/^[#%\s]+/, '')
    .trim();
  const field =
    /^([^:=\t]{0,60}[^\d\s:=]\d?)\s*[:=\t]\s*(\S.*)$/.exec(text) ??
    /^(\p{L}.{0,60}?)\s+(NaN|[+-]?\d[\d.,]*(?: ?Hz)?)$/iu.exec(text);
  return field ? [field[1], field[2]] : ['Comment', text];
}
