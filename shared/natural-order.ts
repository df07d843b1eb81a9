/** Sorts ids as people read them: 2 before 10. */
export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare;
