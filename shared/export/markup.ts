const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** XML forbids most control characters and lone surrogates, even as entities. Tabs and line feeds stay. */
export function legalText(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

/** Any text as text, in HTML or SVG, between tags or in a quoted attribute. */
export function escaped(text: string): string {
  return legalText(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

const CHARACTERS = new Map(Object.entries(ENTITIES).map(([character, entity]) => [entity, character]));

export function unescaped(markup: string): string {
  return markup.replace(/&#?\w+;/g, (entity) => CHARACTERS.get(entity) ?? entity);
}

/** The characters that `markup` shows. */
export function shownText(markup: string): string {
  return markup.replace(/<[^>]*>/g, '');
}
