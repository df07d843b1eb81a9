import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { fixturePath, syntheticRecording } from '#test/support/fixtures';
import { readFiles, readOne, readPath, textTable, workbook } from '#test/support/read-files';
import { clock, commas, iso } from './cell-text';

// Five minutes at 4 Hz, with signal lost for a while in the middle.
const FHR = Array.from({ length: 1200 }, (_, i) =>
  i >= 300 && i < 340 ? 0 : 140 + Math.round(40 * Math.sin(i / 30) + 3 * Math.sin(i)) / 4,
);
const UC = FHR.map((_, i) => 20 + Math.round(30 * Math.sin(i / 100)) / 2);
const HEADER = ['time_s', 'fhr', 'uc'];
const rows = (timeOf = (seconds) => seconds, lost = 0) =>
  FHR.map((bpm, i) => [timeOf(i / 4, i), bpm || lost, UC[i]]);
const CLEAN = textTable([HEADER, ...rows()]);
const withHeader = (header, ...rest) => textTable([header, ...rows(...rest)]);
const dated = (start, format) => (seconds) => iso(start, seconds).replace(/(....)-(..)-(..)T/, format);

describe('sampled rates', () => {
  it('reads the fixture to the last digit', async () => {
    expect((await readPath(fixturePath('labour-4hz.csv'))).recording).toEqual(
      syntheticRecording('labour-4hz'),
    );
  });

  it.each([
    ['as it is', CLEAN],
    ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16 without a mark', iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf16-be')],
    ['gzip', gzipSync(CLEAN)],
    ['semicolons and decimal commas', commas(CLEAN.replaceAll(',', ';'))],
    ['quoted decimal commas', commas(CLEAN.replace(/[^,\n]+/g, '"$&"'))],
    [
      'aligned with spaces',
      textTable(
        [['time (s)', 'FHR [bpm]', 'UC'], ...rows()].map((row) =>
          row.map((cell) => String(cell).padStart(12)),
        ),
        '',
      ),
    ],
    ['spaces, decimal commas and no header', commas(textTable(rows(), ' '))],
    ['bars', CLEAN.replaceAll(',', ' | ')],
    ['no header', textTable(rows())],
    ['a title and no header', `Labour ward export\n\n${textTable(rows())}`],
    [
      'title, details and units',
      `CTG export, fetal heart rate\nPatient ID,A7\nDate,2024-01-02\n\ntime,fhr,uc\n[s],[bpm],[%]\n${textTable(rows())}`,
    ],
    ['a header that NumPy commented out', `# time_s fhr uc\n${textTable(rows(), ' ')}`],
    ['a footer', `${CLEAN}\nEnd of export\n`],
    ['the header repeated', CLEAN.replace('\n100,', '\ntime_s,fhr,uc\n100,')],
    ['empty rows', CLEAN.replaceAll('\n', '\n\n')],
    ['the index of pandas', textTable([['', ...HEADER], ...rows().map((row, i) => [i, ...row])])],
    ['the row names of R', textTable([HEADER, ...rows().map((row, i) => [`"${i + 1}"`, ...row])])],
    [
      'an id and a quality column',
      textTable([['id', 'FHR quality', ...HEADER], ...rows().map((row) => ['P1', 2, ...row])]),
    ],
    [
      'an unused second socket',
      textTable([
        ['time', 'FHR1', 'FHR2', 'MHR', 'TOCO'],
        ...rows().map(([t, bpm, uc]) => [t, 0, bpm, '', uc]),
      ]),
    ],
    [
      "PhysioNet's export",
      textTable([
        ["'Elapsed time'", "'FHR'", "'UC'"],
        ["'hh:mm:ss.mmm'", "'bpm'", "'nd'"],
        ...rows((s) => `'${clock('00:00:00')(s).slice(4)}'`, '-'),
      ]),
    ],
    [
      'German in windows-1252',
      iconv.encode(withHeader(['Zeit [s]', 'Fetale Herzfrequenz (1/min)', 'Wehentätigkeit']), 'win1252'),
    ],
    [
      'French in Mac Roman',
      iconv.encode(withHeader(['Temps (s)', 'Fréquence cardiaque fœtale', 'Activité utérine']), 'macintosh'),
    ],
    ['a unit for a name', withHeader(['seconds', 'Beats per minute', 'toco'])],
    ['long French names', withHeader(['Temps', 'Rythme cardiaque du fœtus', 'Toco'])],
    [
      'a column of event codes',
      textTable([[...HEADER, 'code'], ...rows().map((row, i) => [...row, i < 600 ? 0 : 1])]),
    ],
    ['Spanish', withHeader(['Tiempo', 'FCF (lpm)', 'Contracciones'])],
    [
      'Czech in windows-1250',
      iconv.encode(withHeader(['Čas', 'Srdeční frekvence plodu', 'Děložní kontrakce']), 'win1250'),
    ],
    [
      'Russian in windows-1251',
      iconv.encode(withHeader(['Время, с', 'ЧСС плода', 'Токо'].map((name) => `"${name}"`)), 'win1251'),
    ],
    ['Chinese in GBK', iconv.encode(withHeader(['时间', '胎心率', '宫缩']), 'gbk')],
    ['names in an unknown language', withHeader(['Wakati', 'Mapigo', 'Mikazo'])],
    ['a known rate beside unknown names', withHeader(['Wakati', 'FHR', 'UC'])],
    ...['', 'NA', 'NaN', 'nan', '#N/A', '-1', 'NULL'].map((lost) => [
      `"${lost}" for lost signal`,
      withHeader(HEADER, undefined, lost),
    ]),
    ['milliseconds', withHeader(['time_ms', 'fhr', 'uc'], (s) => 1000 * s)],
    ['milliseconds without a unit', withHeader(['time', 'fhr', 'uc'], (s) => 1000 * s)],
    [
      'milliseconds with thousands points',
      commas(
        textTable([['t (ms)', 'fhr', 'uc'], ...rows((s) => (1000 * s).toLocaleString('en'))], ';').replaceAll(
          ',',
          '_',
        ),
      ).replaceAll('_', '.'),
    ],
    ['minutes, rounded', withHeader(['Time (min)', 'fhr', 'uc'], (s) => (s / 60).toFixed(4))],
    ['minutes, coarsely rounded', withHeader(['minutes', 'fhr', 'uc'], (s) => (s / 60).toFixed(3))],
    [
      'minutes with two decimals',
      withHeader(['Fetal monitor time (min)', 'fhr', 'uc'], (s) => (s / 60).toFixed(2)),
    ],
    ['minutes without a unit', withHeader(['time', 'fhr', 'uc'], (s) => s / 60)],
    ['hours', withHeader(['time_h', 'fhr', 'uc'], (s) => (s / 3600).toFixed(6))],
    ['seconds rounded to tenths', withHeader(HEADER, (s) => s.toFixed(1))],
    ['seconds that start late', withHeader(HEADER, (s) => s + 1000)],
    ['seconds before birth', withHeader(HEADER, (s) => s - 300)],
    ['seconds with jitter', withHeader(HEADER, (s, i) => (s + 0.03 * Math.sin(i * i)).toFixed(3))],
    ['a clock that drifts', withHeader(HEADER, (s, i) => (1.0008 * s + 0.04 * Math.sin(i * i)).toFixed(3))],
    ['Unix seconds', withHeader(['timestamp', 'fhr', 'uc'], (s) => 1.7e9 + s)],
    ['Unix milliseconds', withHeader(['timestamp', 'fhr', 'uc'], (s) => 1.7e12 + 1000 * s)],
    [
      "Excel's day numbers",
      withHeader(['Date time', 'fhr', 'uc'], (s) => (45_000.5 + s / 86_400).toFixed(9)),
    ],
    ["CTGViewer's timestamp", withHeader(['timestamp', 'fhr', 'uc'], (_, i) => i + 1)],
    [
      'sample numbers and a stated rate',
      `# Sampling rate: 4 Hz\n${withHeader(['sample', 'fhr', 'uc'], (_, i) => i)}`,
    ],
    [
      'a rate above and no time',
      `fs;4\n${textTable(
        [HEADER, ...rows()].map((row) => row.slice(1)),
        ';',
      )}`,
    ],
    ['clock time over midnight', withHeader(['Time', 'fhr', 'uc'], clock('23:58:00'))],
    [
      'clock time in whole seconds',
      withHeader(['Uhrzeit', 'fhr', 'uc'], (s) => clock('10:00:00.5')(s).slice(0, 8)),
    ],
    [
      'clock time in whole minutes',
      withHeader(['time', 'fhr', 'uc'], (s) => clock('10:00:20')(s).slice(0, 5)),
    ],
    [
      "Excel's mm:ss.0 over the hour",
      withHeader(['time', 'fhr', 'uc'], (s) => clock('10:58:00.05')(s).slice(3, 10)),
    ],
    [
      'a 12-hour clock over noon',
      withHeader(['time', 'fhr', 'uc'], (s) => `${clock('11:58:00')(s)} ${s < 120 ? 'AM' : 'PM'}`),
    ],
    [
      'ISO dates with a zone',
      withHeader(['timestamp', 'fhr', 'uc'], (s) => `${iso('2024-03-01T10:00:00', s)}+01:00`),
    ],
    [
      'the clock put back',
      withHeader(['timestamp', 'fhr', 'uc'], (s) =>
        s < 60 ? `${iso('2024-10-27T02:59:00', s)}+02:00` : `${iso('2024-10-27T01:59:00', s)}+01:00`,
      ),
    ],
    [
      'day-first dates over midnight',
      withHeader(['Date', 'fhr', 'uc'], dated('2024-03-01T23:58:00', '$3/$2/$1 ')),
    ],
    [
      'month-first dates over midnight',
      withHeader(['Date', 'fhr', 'uc'], dated('2024-03-01T23:58:00', '$2/$3/$1 ')),
    ],
    [
      'date and time in two columns',
      withHeader(['Datum', 'Zeit', 'fhr', 'uc'], dated('2024-03-01T23:58:00', '$3.$2.$1,')),
    ],
    [
      'the newest row first',
      textTable([['time', 'fhr', 'uc'], ...rows((s) => iso('2024-03-01T10:00:00', s)).reverse()]),
    ],
    ['one series a line', textTable(HEADER.map((name, k) => [name, ...rows().map((row) => row[k])]))],
    [
      'a workbook',
      workbook({ Notes: [['About', 'this file']], Data: [['CTG'], [], HEADER, ...rows(undefined, null)] }),
    ],
    [
      'a workbook with dates',
      workbook({ Data: [['time', 'fhr', 'uc'], ...rows((s) => new Date(1.7e12 + 1000 * s))] }),
    ],
    [
      'a workbook with times of day',
      workbook({
        Data: [['time', 'fhr', 'uc'], ...rows((s) => ({ value: 0.4 + s / 86_400, format: 'hh:mm:ss.00' }))],
      }),
    ],
    [
      'a workbook with elapsed times',
      workbook({
        Data: [['time', 'fhr', 'uc'], ...rows((s) => ({ value: s / 86_400, format: '[h]:mm:ss' }))],
      }),
    ],
  ])('gives the same for %s', async (_, content) => {
    const { recording } = await readOne({ 'trace.txt': await content });
    expect(recording.fetal.rateHz).toBe(4);
    expect([...recording.fetal.values]).toEqual(FHR);
    expect([...recording.uterine.values]).toEqual(UC);
  });

  it.each([
    ['omitted rows', textTable([HEADER, ...rows().filter((row) => row[1])]), {}],
    [
      'omitted rows and whole seconds',
      textTable([HEADER, ...rows((s) => clock('10:00:00')(s).slice(0, 8)).filter((row) => row[1])]),
      {},
    ],
    ['one column', FHR.join('\n'), { rateHz: 4 }],
    ['one column with decimal commas', commas(`FHF\n${FHR.join('\n')}`), { rateHz: 4 }],
    [
      'one column with two decimals after a comma',
      commas(FHR.map((bpm) => bpm.toFixed(2)).join('\n')),
      { rateHz: 4 },
    ],
    ['one column, blank where lost', `fhr\n${FHR.map((bpm) => bpm || '').join('\n')}`, { rateHz: 4 }],
    ['one column with a stray empty row', `fhr\n${FHR.join('\n').replace('\n', '\n\n')}`, { rateHz: 4 }],
    ['one line', FHR.join(','), { rateHz: 4 }],
    ['sample numbers', withHeader(['n', 'fhr', 'uc'], (_, i) => i), { rateHz: 4 }],
    [
      'rates in quarters',
      textTable([['t', 'fhr'], ...FHR.map((bpm, i) => [i / 4, 4 * bpm])]),
      { scale: 0.25 },
    ],
    [
      'the chosen twin',
      textTable([['t', 'FHR A', 'FHR B'], ...FHR.map((bpm, i) => [i / 4, 150, bpm])]),
      { channel: 'fhr b' },
    ],
    ['a column chosen by position', textTable(FHR.map((bpm, i) => [i / 4, 150, bpm])), { channel: '3' }],
  ])('gives the same rate for %s', async (_, content, options) => {
    const { fetal } = (await readOne({ 'trace.csv': content }, options)).recording;
    expect([fetal.rateHz, ...fetal.values]).toEqual([4, ...FHR]);
  });

  it('keeps the clock of a file that omits its lost first rows too', async () => {
    const { recording } = await readOne({
      'a.csv': textTable([HEADER, ...rows().filter((row, i) => row[1] && i >= 20)]),
    });
    expect([...recording.fetal.values]).toEqual(FHR.map((bpm, i) => (i < 20 ? 0 : bpm)));
  });

  it.each([1, 2, 10, 0.5])('finds a rate of %d Hz', async (rateHz) => {
    const { fetal } = (await readOne({ 'a.csv': withHeader(HEADER, (_, i) => i / rateHz) })).recording;
    expect([fetal.rateHz, ...fetal.values]).toEqual([rateHz, ...FHR]);
  });

  it('splits a long table by id, and a workbook by sheet', async () => {
    const long = textTable([
      ['subject', ...HEADER],
      ...['A', 'B'].flatMap((id) => rows().map((row) => [id, ...row])),
    ]);
    const sheets = await workbook({ A: [HEADER, ...rows()], B: [HEADER, ...rows()] });
    for (const [name, content, ids] of [
      ['a.csv', long, ['A', 'B']],
      ['a.xlsx', sheets, ['a A', 'a B']],
    ]) {
      const { recordings } = await readFiles({ [name]: content });
      expect(recordings.map(({ id, recording }) => [id, [...recording.fetal.values]])).toEqual(
        ids.map((id) => [id, FHR]),
      );
    }
  });

  it('says what it guessed, and nothing about a file that says it all', async () => {
    const guesses = async (content) =>
      (await readOne({ 'a.csv': content })).warnings.filter((text) => !text.includes('analysis window'));
    expect(await guesses(CLEAN)).toEqual([]);
    expect((await guesses(textTable(rows()))).join()).toMatch(
      /"column 2" was read as the fetal heart rate.*"column 1" was taken for the time.*read as s/,
    );
  });

  it.each([
    ['no rate', `fhr\n${FHR.join('\n')}`, 'rateHz', /how many samples/],
    ['steps of 1', withHeader(['time', 'fhr', 'uc'], (_, i) => i), 'rateHz', /seconds or sample numbers/],
    [
      'twins',
      textTable([['t', 'FHR1', 'FHR2'], ...rows().map(([t, bpm]) => [t, bpm, 150])]),
      'channel',
      /twins: "FHR1", "FHR2"/,
    ],
    ['two unnamed rates', textTable(rows().map(([t, bpm]) => [t, bpm, 150])), 'channel', /Several channels/],
    [
      'only the mother',
      withHeader(['time', 'Maternal heart rate', 'uc']),
      'channel',
      /no heart rate.*"Maternal heart rate", "uc"/,
    ],
    ['other signals', withHeader(['time', 'Systolic', 'SpO2']), 'channel', /no heart rate/],
    [
      'uneven rows',
      withHeader(HEADER, (s, i) => s + (i % 7) * 0.11 + Math.floor(i / 7) * 0.77 + 0.12 * Math.sin(i * i)),
      'rateHz',
      /not evenly spaced/,
    ],
    [
      'a word for a number',
      CLEAN.replace(/\n10,[^,]+/, '\n10,about 140'),
      undefined,
      /Row 42 has "about 140" under "fhr"/,
    ],
    ['time going back', CLEAN.replace('\n10,', '\n5,'), undefined, /backwards in row 42/],
    ['unquoted decimal commas', commas(CLEAN), undefined, /more cells than/],
    ['all zeros', textTable([HEADER, ...rows().map(([t]) => [t, 0, 0])]), undefined, /all zeros/],
    ['only a header', 'time,fhr\n', undefined, /no rows/],
    ['blank lines', ' \n\n', undefined, /empty/],
    ['prose', 'Dear colleague\nhere are the traces\n', undefined, /not a recording/],
  ])('refuses %s with the cause', async (_, content, asks, cause) => {
    expect((await readFiles({ 'a.csv': content })).problem).toMatchObject({
      asks,
      cause: expect.stringMatching(cause),
      passedOver: false,
    });
  });

  it('leaves out a last row that was cut off', async () => {
    const { recording, warnings } = await readOne({ 'a.csv': CLEAN.slice(0, CLEAN.indexOf('\n200,') + 7) });
    expect([...recording.fetal.values]).toEqual(FHR.slice(0, 800));
    expect(warnings.join()).toMatch(/cut short/);
  });
});
