// Numbers and times as spreadsheets write them.

export const commas = (text) => text.replace(/(\d)\.(\d)/g, '$1,$2');
export const iso = (start, seconds) =>
  new Date(Date.parse(`${start}Z`) + 1000 * seconds).toISOString().slice(0, -1);
export const clock = (start) => (seconds) => iso(`2024-01-01T${start}`, seconds).slice(11);
