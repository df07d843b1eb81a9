/** Characters of up to 4 bytes, with an ending, stay under the usual limit of 255 bytes. */
const LONGEST_STEM = 60;

/** Any text as one harmless file name, valid on Linux, Windows and macOS. An ending such as ".csv" is kept. */
export function safeFileName(text: string): string {
  const plain = text.replace(/[<>:"/\\|?*\p{Cc}\p{Cf}]/gu, '_');
  const ending = /(?<=.)\.[a-z0-9]{1,8}$/i.exec(plain)?.[0] ?? '';
  const stem = [...plain.slice(0, plain.length - ending.length)].slice(0, LONGEST_STEM).join('');
  const name = (stem + ending).replace(/^[. ]+|[. ]+$/g, '_');
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|^$/i.test(name) ? `_${name}` : name;
}
