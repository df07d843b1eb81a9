import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '#main/formats/limits';
import { listSources } from '#main/formats/listing';
import { readSource } from '#main/formats/read';
import { causeOf, edfFile, workbook } from '#test/support/read-files';
import { scratchFolder } from '#test/support/scratch';

const record = (name, data = `${name}.dat`) => ({
  [`${name}.hea`]: `${name} 1 4 2\n${data} 16 1/bpm 16 0 140 281 0 FHR`,
  [data]: [140, 0, 141, 0],
});
const CSV = 'time_s,fhr\n0,140\n0.25,141\n';
const zip = (files, options = {}) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])),
      options,
    ),
  );

function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), Buffer.from(content));
  }
  return folder;
}

/** What becomes of each source: "read", "passed over" or the cause. */
async function fates(folder, ...names) {
  const outcomes = await Promise.all(
    [...listSources(names.map((name) => path.join(folder, name)))].map((source) => readSource(source)),
  );
  return outcomes.map(({ name, problem }) => [
    path.relative(folder, name),
    problem?.passedOver ? 'passed over' : (problem?.cause ?? 'read'),
  ]);
}

describe('listing', () => {
  it('walks folders in order, joins WFDB files, and passes over what is no data', async () => {
    const folder = folderWith({
      ...{
        ...record('10'),
        ...record('9', 'other.d0'),
        RECORDS: '9\n10',
        'SHA256SUMS.txt': 'x',
        '.DS_Store': [0],
        ANNOTATIONS: '',
      },
      ...{
        'paper.pdf': '%PDF-1.4',
        'notes.md': 'Some words',
        'plot.py': 'print("a\nb = 3',
        'sub/a.CSV': CSV,
        'sub/empty.csv': '',
        'sub/photo.csv': Buffer.from('\x89PNG', 'latin1'),
      },
    });
    symlinkSync(folder, path.join(folder, 'sub/loop'), 'junction');
    expect(await fates(folder, '.')).toEqual([
      ['9.hea', 'read'],
      ['10.hea', 'read'],
      ...['notes.md', 'paper.pdf', 'plot.py'].map((name) => [name, 'passed over']),
      [path.join('sub', 'a.CSV'), 'read'],
      [path.join('sub', 'empty.csv'), 'The file is empty.'],
      [path.join('sub', 'photo.csv'), expect.stringContaining('image')],
    ]);
  });

  it('takes any file of a record, or its bare name, for the record, once', async () => {
    const folder = folderWith({
      ...record('a'),
      ...record('b', 'other.d0'),
      ...record('c'),
      'paper.pdf': '%PDF-1.4',
    });
    expect(await fates(folder, 'a.dat', 'a.hea', 'other.d0', 'c', 'paper.pdf', 'absent.csv')).toEqual([
      ...['a', 'b', 'c'].map((name) => [`${name}.hea`, 'read']),
      ['paper.pdf', expect.stringContaining('PDF')],
      ['absent.csv', 'There is no such file or folder.'],
    ]);
  });

  it('opens archives by content, one within another too', async () => {
    const inner = zip({ 'b.csv': CSV }, { level: 0 });
    const archive = zip({
      ...record('a'),
      'x/inner.zip': inner,
      'x/c.xlsx': await workbook({
        A: [
          ['time_s', 'fhr'],
          [0, 140],
          [1, 141],
        ],
      }),
      '__MACOSX/x/c.xlsx': 'junk',
    });
    expect(await fates(folderWith({ download: archive }), 'download')).toEqual(
      ['download/a.hea', 'download/x/c.xlsx', 'download/x/inner.zip/b.csv'].map((name) => [
        path.normalize(name),
        'read',
      ]),
    );
  });

  it('names what is wrong with an archive', async () => {
    const archive = zip({ 'a.csv': CSV }, { level: 0 });
    expect(await causeOf({ 'a.zip': archive.subarray(0, -30) })).toMatch(/damaged or cut short/);
    expect(
      await causeOf({ 'a.zip': Buffer.from(archive.toString('latin1').replace('141', '142'), 'latin1') }),
    ).toMatch(/checksum/);
    expect(await causeOf({ 'a.zip': zip({}) })).toMatch(/no files/);
  });
});

describe('limits', () => {
  /** The archive with another unpacked size in its directory. */
  function declaring(size, archive) {
    for (let at = -1; (at = archive.indexOf('PK\x01\x02', at + 1)) >= 0;)
      archive.writeUInt32LE(size, at + 24);
    return archive;
  }

  it('refuses a huge file without reading it', async () => {
    const folder = folderWith({ 'a.csv': CSV });
    truncateSync(path.join(folder, 'a.csv'), LIMITS.fileBytes + 1);
    expect(await fates(folder, 'a.csv')).toEqual([['a.csv', 'It is 257 MB; the limit is 256 MB.']]);
  });

  it('refuses what unpacks to too much, whatever it declares', async () => {
    expect(await causeOf({ 'a.zip': declaring(2 ** 30, zip({ 'a.csv': CSV })) })).toMatch(
      /unpacks to 1,024 MB/,
    );
    expect(await causeOf({ 'a.zip': declaring(2 ** 31, zip({ a: CSV, b: CSV, c: CSV })) })).toMatch(
      /limit of 4,096 MB/,
    );
    expect(await causeOf({ 'a.zip': declaring(100, zip({ 'a.csv': CSV.repeat(1000) })) })).toMatch(
      /more than it declares/,
    );
  });

  it('refuses a small file that describes too long a trace or too large a table', async () => {
    expect(await causeOf({ 'a.csv': `${CSV}0.5,140\n0.75,140\n1e9,140\n` })).toMatch(/limit is 168 h/);
    expect(
      await causeOf({
        'a.hea': 'a 1 0.000001 2\na.dat 16 1/bpm 16 0 140 281 0 FHR',
        'a.dat': [140, 0, 141, 0],
      }),
    ).toMatch(/limit is 168 h/);
    const lists = ['+0\x14\x14\0', '+99999999\x14\x14\0'];
    expect(
      await causeOf({
        'a.edf': edfFile([{ label: 'FHR', unit: '', perRecord: 1, values: [140, 141] }], {
          lists,
          kind: 'EDF+D',
        }),
      }),
    ).toMatch(/limit is 168 h/);
    expect(await causeOf({ 'a.csv': CSV + '\n'.repeat(LIMITS.tableRows) })).toMatch(/4,000,000 rows/);

    const parts = unzipSync(await workbook({ A: [[1], [2]] }));
    const sheet = 'xl/worksheets/sheet1.xml';
    const withRows = (rows) =>
      zip({ ...parts, [sheet]: `<worksheet><sheetData>${rows}</sheetData></worksheet>` });
    expect(await causeOf({ 'a.xlsx': withRows('<row r="1e308"/>') })).toMatch(/4,000,000 rows/);
    expect(await causeOf({ 'a.xlsx': withRows('<row><c r="XFD1"><v>1</v></c></row>'.repeat(1000)) })).toMatch(
      /16,000,000 cells/,
    );
  });
});
