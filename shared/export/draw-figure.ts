import type { Figure } from '#shared/figures/figure';
import { figureSvg } from '#shared/figures/svg';
import type { Provenance } from './content';
import { drawingOf, PRINT, type Drawing, type Size } from './drawing';
import { withoutIdleClips } from './idle-clips';
import { legalText } from './markup';

/** From the middle of a line of Source Sans down to its baseline, in ems. */
const BASELINE_DROP = 0.31;

/** Word and drawing programs read neither the `font` shorthand, `dominant-baseline` nor `paint-order`. */
function plainText(_element: string, attributes: string, content: string): string {
  const style = / style="([^"]*)"/.exec(attributes)?.[1] ?? '';
  const size = Number(/([\d.]+)px/.exec(style)?.[1] ?? PRINT.fontSize);
  const weight = /bold|\b[6-9]00\b/.test(style) ? ' font-weight="bold"' : '';
  const kept = attributes.replace(/ (style|dominant-baseline|paint-order)="[^"]*"/g, '');
  const element = (own: string): string =>
    `<text${own} dy="${(BASELINE_DROP * size).toFixed(2)}" font-size="${size}"${weight}>${content}</text>`;
  const letters = kept.replace(/ stroke[\w-]*="[^"]*"/g, '');
  // A halo goes beneath the letters.
  return (/ stroke="(?!none)/.test(kept) ? element(kept) : '') + element(letters);
}

/** A colour of eight hex digits would print black in PDF, so its last two become an opacity. */
function plainColours(tag: string): string {
  let plain = tag;
  for (const [attribute, paint, colour, alpha] of tag.matchAll(
    / (fill|stroke)="(#[\da-f]{6})([\da-f]{2})"/gi,
  )) {
    const given = new RegExp(` ${paint}-opacity="([^"]*)"`);
    const opacity = (Number(given.exec(plain)?.[1] ?? 1) * parseInt(alpha, 16)) / 255;
    plain = plain
      .replace(given, '')
      .replace(attribute, ` ${paint}="${colour}" ${paint}-opacity="${opacity.toFixed(3)}"`);
  }
  return plain;
}

/** Quotes and brackets in a label are entities by now, so that these patterns match only markup. */
function plainBody(svg: string, id: string): string {
  return legalText(svg)
    .replace(/^<svg[^>]*>|<\/svg>$/g, '')
    .replace(/<style[^>]*>.*?<\/style>/gs, '')
    .replace(/ (class|ecmeta_\w+|pointer-events)="[^"]*"/g, '')
    .replace(/(id="|="url\(#)zr\d+/g, `$1${id.replace(/[^\w-]/g, '-')}`)
    .replace(/<[^<>]*"#[\da-f]{8}"[^<>]*>/gi, plainColours)
    .replace(/<text([^>]*)>([^<]*)<\/text>/g, plainText);
}

export function drawFigure(figure: Figure, size: Size, provenance: Provenance): Drawing {
  return drawingOf(
    figure,
    withoutIdleClips(plainBody(figureSvg(figure, PRINT, size.width, size.height), figure.id)),
    size,
    provenance,
  );
}
