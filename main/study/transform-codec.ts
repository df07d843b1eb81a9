import { deflateSync } from 'node:zlib';
import type { Transform, TransformWindow } from '#shared/analysis/result';
import { UserError } from '#shared/errors';
import { bytesOf, inflate, ownBytes } from './compression';
import { fromStored, toStored, type Stored } from './stored-reasons';

const WHAT = 'A stored transform';
const MOST_BYTES = 2 ** 28;

/** A transform with the number of each window's coefficients in their place. */
type Outline = Omit<Stored, 'windows'> & {
  windows: (Omit<TransformWindow<string>, 'coefficients'> & { coefficients?: number })[];
};

/** Groups the bytes of equal significance, which deflate far better than whole numbers do. */
function transpose(bytes: Uint8Array, columns: number): Uint8Array<ArrayBuffer> {
  const rows = bytes.length / columns;
  const transposed = new Uint8Array(bytes.length);
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      transposed[column * rows + row] = bytes[row * columns + column];
  return transposed;
}

/** Lossless, so that fitting a stored transform gives exactly what a fresh analysis would. */
export function packTransform(transform: Transform): Uint8Array {
  const windows = transform.windows.map((window) => ({
    ...window,
    coefficients: window.coefficients?.length,
  }));
  const outline = Buffer.from(`${JSON.stringify(toStored({ ...transform, windows }))}\n`);
  const numbers = transform.windows.flatMap(({ coefficients }) =>
    coefficients ? [bytesOf(coefficients)] : [],
  );
  return ownBytes(
    deflateSync(Buffer.concat([outline, transpose(Buffer.concat(numbers), 8)]), { level: 1, memLevel: 6 }),
  );
}

export function unpackTransform(packed: Uint8Array): Transform {
  const bytes = inflate(packed, MOST_BYTES, WHAT);
  try {
    const end = bytes.indexOf('\n');
    const outline = JSON.parse(bytes.toString('utf8', 0, end)) as Outline;
    const planes = bytes.subarray(end + 1);
    const numbers = new Float64Array(transpose(planes, planes.length / 8).buffer);
    let offset = 0;
    const windows = outline.windows.map(({ coefficients: count, ...span }) =>
      count === undefined ? span : { ...span, coefficients: numbers.slice(offset, (offset += count)) },
    );
    if (offset !== numbers.length) throw new RangeError('The counts do not add up.');
    return fromStored({ ...outline, windows });
  } catch {
    throw new UserError(`${WHAT} is damaged: its contents have the wrong shape.`);
  }
}
