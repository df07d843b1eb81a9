import { unpackTransform } from '#main/study/transform-codec';
import { methodById } from '#shared/catalogue/registry';
import { csvLines, type Cell } from '#shared/csv';
import type { Written } from '#shared/export/options';
import { valuesOf, type Overrides } from '#shared/parameters/spec';
import { bytesOfPieces } from './text-file';

export interface CoefficientsInput {
  method: string;
  overrides: Overrides;
  recordings: { id: string; simulated: boolean; transform: Uint8Array | undefined }[];
}

/** One row for each window that was not skipped, numbered as in windows.csv. */
export function coefficientFile({ method: id, overrides, recordings }: CoefficientsInput): Written {
  const method = methodById(id);
  const values = valuesOf(method, overrides);
  const columns = ['recording', 'window', 'start_s', 'end_s', 'simulated'];
  const columnOf = (name: string): number =>
    columns.includes(name) ? columns.indexOf(name) : columns.push(name) - 1;
  /** Windows with as many coefficients have the same ones. */
  const layouts = new Map<number, (number | null)[]>();
  const windows = recordings.flatMap(({ id: recording, simulated, transform }) =>
    (transform ? unpackTransform(transform).windows : []).flatMap(({ start, end, coefficients }, index) => {
      if (!coefficients || !method.coefficientTable) return [];
      const places =
        layouts.get(coefficients.length) ??
        method.coefficientTable
          .names(coefficients, values)
          .map((name) => (name === null ? null : columnOf(name)));
      layouts.set(coefficients.length, places);
      return { about: [recording, index + 1, start, end, simulated], places, coefficients };
    }),
  );
  function* rows(): Generator<Cell[]> {
    yield columns;
    for (const { about, places, coefficients } of windows) {
      const row = columns.map((_, place): Cell => (place < about.length ? about[place] : null));
      places.forEach((place, k) => {
        if (place !== null && Number.isFinite(coefficients[k])) row[place] = coefficients[k];
      });
      yield row;
    }
  }
  return { files: [{ name: `coefficients/${id}.csv`, bytes: bytesOfPieces(csvLines(rows())) }] };
}
