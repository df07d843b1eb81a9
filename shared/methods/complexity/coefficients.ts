/** A window's coefficients are C(L)/N in bpm², for L = 1, 2… This is ln(C(L)/N), with L at index L − 1. */
export function logErrorsOf(coefficients: Float64Array): number[] {
  return Array.from(coefficients, Math.log);
}
