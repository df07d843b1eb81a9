/** Holm's step-down adjustment of one family of p-values. A null is a test that was not made. */
export function holm(ps: readonly (number | null)[]): (number | null)[] {
  const made = ps.flatMap((p, index) => (p === null ? [] : { p, index })).sort((a, b) => a.p - b.p);
  const adjusted = [...ps];
  let floor = 0;
  made.forEach(({ p, index }, rank) => {
    floor = Math.max(floor, Math.min(1, (made.length - rank) * p));
    adjusted[index] = floor;
  });
  return adjusted;
}
