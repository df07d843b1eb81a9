import { describe, expect, it } from 'vitest';
import { fixturePath, syntheticRecording } from '#test/support/fixtures';
import { causeOf, readFiles, readOne, readPath, textTable, workbook } from '#test/support/read-files';
import { clock, commas, iso } from './cell-text';

describe('beats', () => {
  const RR = Array.from({ length: 400 }, (_, i) =>
    i === 200 ? 4200 : 420 + Math.round(25 * Math.sin(i / 9) + 4 * Math.sin(i * i)),
  );
  const PEAKS = RR.reduce((peaks, rr) => [...peaks, peaks.at(-1) + rr], [0]);
  const column = (name, values) => [...(name ? [name] : []), ...values].join('\n');
  const seconds = (values) => values.map((ms) => ms / 1000);

  it('reads the fixture to the last digit', async () => {
    expect((await readPath(fixturePath('r-peaks-ms.txt'))).recording).toEqual(
      syntheticRecording('r-peaks-ms'),
    );
  });

  it.each([
    ['peaks in ms', column('', PEAKS)],
    ['peaks in s', column('', seconds(PEAKS))],
    [
      'peaks in s with decimal commas',
      commas(
        column(
          '',
          seconds(PEAKS).map((s) => s.toFixed(3)),
        ),
      ),
    ],
    [
      'peaks with thousands commas',
      column(
        '',
        PEAKS.map((ms) => ms.toLocaleString('en')),
      ),
    ],
    [
      'peaks with thousands points',
      column(
        'R-Zacke',
        PEAKS.map((ms) => ms.toLocaleString('en').replaceAll(',', '.')),
      ),
    ],
    [
      'peaks with thousands spaces',
      column(
        '',
        PEAKS.map((ms) => ms.toLocaleString('en').replaceAll(',', ' ')),
      ),
    ],
    [
      'peaks that start late',
      column(
        'r_peak_ms',
        PEAKS.map((ms) => ms + 3_600_000),
      ),
    ],
    [
      'unnamed peaks that start late',
      column(
        '',
        PEAKS.map((ms) => ms + 3_600_000),
      ),
    ],
    ['peaks under "time"', column('Time (s)', seconds(PEAKS))],
    [
      'peaks in minutes',
      column(
        'R peaks (min)',
        PEAKS.map((ms) => ms / 60_000),
      ),
    ],
    ['peaks as clock times', column('', seconds(PEAKS).map(clock('23:59:00')))],
    [
      'peaks as dates',
      column(
        'beat_time',
        seconds(PEAKS).map((s) => iso('2024-01-01T10:00:00', s)),
      ),
    ],
    [
      'peaks as sample numbers',
      `# fs = 2000\n${column(
        'sample',
        PEAKS.map((ms) => 2 * ms),
      )}`,
    ],
    ['peaks under a title and a unit', `Fetal ECG, lead 2\n\nR peak\nms\n${column('', PEAKS)}`],
    ['numbered peaks', textTable([['beat', 'time_ms'], ...PEAKS.map((ms, i) => [i + 1, ms])])],
    [
      'numbered peaks without a header',
      textTable(
        PEAKS.map((ms, i) => [i + 1, ms]),
        '\t',
      ),
    ],
    ['peaks on one line', PEAKS.join(' ')],
    ['intervals in ms', column('', RR)],
    ['intervals in s', column('RR', seconds(RR))],
    ['intervals in s with decimal commas', commas(column('', seconds(RR)))],
    [
      'intervals with their unit',
      column(
        'Intervalle RR',
        RR.map((ms) => `${ms} ms`),
      ),
    ],
    [
      'intervals after their times',
      textTable([['time_s', 'rr_ms'], ...RR.map((rr, i) => [PEAKS[i] / 1000, rr])]),
    ],
    [
      'intervals that end at rounded times',
      textTable([
        ['t', 'IBI', 'HR'],
        ...RR.map((rr, i) => [(PEAKS[i + 1] / 1000).toFixed(2), rr, Math.round(60_000 / rr)]),
      ]),
    ],
    [
      'intervals with a stretch omitted',
      textTable([
        ['time_s', 'rr_s'],
        ...RR.map((rr, i) => [PEAKS[i] / 1000, rr / 1000]).filter((_, i) => i !== 200),
      ]),
    ],
    [
      'a rate at each beat',
      textTable([['time_s', 'fhr'], ...RR.map((rr, i) => [PEAKS[i] / 1000, 60_000 / rr])]),
    ],
    ['a workbook', workbook({ RR: [['RR (ms)'], ...RR.map((rr) => [rr])] })],
  ])('gives the same for %s', async (_, content) => {
    const { peaks } = (await readOne({ 'beats.txt': await content })).recording.fetal;
    expect(peaks?.length).toBe(PEAKS.length);
    expect(Math.max(...PEAKS.map((ms, i) => Math.abs(peaks[i] - ms / 1000)))).toBeLessThan(1e-9);
  });

  it('asks for the rate of sample numbers, and for a unit that the steps do not show', async () => {
    expect((await readFiles({ a: column('peak_sample', PEAKS) })).problem.asks).toBe('rateHz');
    expect(
      (
        await readFiles({
          a: column(
            'peak',
            PEAKS.map((ms) => ms / 4),
          ),
        })
      ).problem.asks,
    ).toBe('timeUnit');
    expect(await causeOf({ a: column('rr_s', RR) })).toMatch(/limit|another unit/);
  });

  it('warns that a lost interval shifts the later beats', async () => {
    expect(
      (
        await readOne({
          a: column(
            'rr',
            RR.map((rr, i) => (i === 9 ? 'NA' : rr)),
          ),
        })
      ).warnings.join(),
    ).toMatch(/1 lost interval/);
  });
});
