import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readWorkbook } from '#main/formats/table/workbook';
import { causeOf, edfFile, readOne } from '#test/support/read-files';

// Files packed field by field, for the parts of each format that the usual writers leave out.

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const latin1 = (text) => Buffer.from(text, 'latin1');
const join = (...parts) => Buffer.concat(parts);
const fetalOf = async (files) => [...(await readOne(files)).recording.fetal.values];

describe('a MAT-file', () => {
  // Each has its tag, flags (class double), dimensions, a name as a small element, and values.
  const fhr = hex(
    '0000000e 00000040  00000006 00000008 00000006 00000000  00000005 00000008 00000002 00000001' +
      '00030001 66687200  00000009 00000010 4061800000000000 4061a80000000000',
  );
  const rate = hex(
    '0000000e 00000030  00000006 00000008 00000006 00000000  00000005 00000008 00000001 00000001' +
      '00020001 66730000  00020004 00040000',
  );
  const header = (text) => latin1(`${text.padEnd(124)}\x01\0MI`);
  const expected = { kind: 'sampled', rateHz: 4, values: Float64Array.of(140, 141.25) };

  it('is read big-endian, with a compressed element that is not padded', async () => {
    const packed = deflateSync(fhr, { level: 0 });
    expect(packed.length % 8).not.toBe(0);
    const file = join(
      header('MATLAB 5.0 MAT-file'),
      hex('0000000f 000000'),
      Buffer.of(packed.length),
      packed,
      rate,
    );
    expect((await readOne({ 'a.mat': file })).recording.fetal).toEqual(expected);
  });

  it('may open with any text', async () => {
    const file = join(header('Written by a monitor'), fhr, rate);
    expect((await readOne({ 'a.mat': file })).recording.fetal).toEqual(expected);
  });
});

describe('a zip archive', () => {
  const csv = Buffer.from('time_s,fhr\n0,140\n0.25,141\n');
  const packed = deflateRawSync(csv);
  // Gzip ends with the same CRC-32, then the length.
  const crc = gzipSync(csv).subarray(-8, -4);
  const [u16, u32, u64] = [2, 4, 8].map(
    (size) =>
      (...values) =>
        join(...values.map((value) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, size))),
  );
  const WIDE = 0xffffffff;

  /** One member. `narrow` are the directory's packed size, size and offset; `wide` those that it defers. */
  function zip64(name, narrow = [WIDE, WIDE, WIDE], wide = [csv.length, packed.length, 0]) {
    const common = join(u16(45, 0, 8, 0, 0), crc);
    const member = join(
      ...[latin1('PK\x03\x04'), common, u32(WIDE, WIDE), u16(name.length, 20), name],
      ...[u16(1, 16), u64(csv.length, packed.length), packed],
    );
    const extra = join(u16(0xcafe, 2, 0), u16(1, 8 * wide.length), u64(...wide));
    const directory = join(
      ...[latin1('PK\x01\x02'), u16(45), common, u32(narrow[0], narrow[1])],
      ...[u16(name.length, extra.length, 0, 0, 0), u32(0, narrow[2]), name, extra],
    );
    return join(
      ...[member, directory],
      ...[latin1('PK\x06\x06'), u64(44), u16(45, 45), u32(0, 0), u64(1, 1, directory.length, member.length)],
      ...[latin1('PK\x06\x07'), u32(0), u64(member.length + directory.length), u32(1)],
      ...[latin1('PK\x05\x06'), u16(0, 0, 0xffff, 0xffff), u32(WIDE, WIDE), u16(2), latin1('hi')],
    );
  }

  it('is read as Zip64, whichever of its numbers are wide', async () => {
    const name = latin1('a.csv');
    for (const archive of [zip64(name), zip64(name, [packed.length, csv.length, WIDE], [0])])
      expect(await fetalOf({ 'a.zip': archive })).toEqual([140, 141]);
  });

  it('has names in code page 437 or in UTF-8', async () => {
    for (const name of [latin1('B\x82b\x82.csv'), Buffer.from('Bébé.csv')])
      expect((await readOne({ 'a.zip': zip64(name) })).id).toBe('Bébé');
  });
});

describe('EDF and BDF', () => {
  it('has samples of 24 bits in BDF, and annotations of three bytes a sample', async () => {
    const fields = (width, ...values) => values.map((value) => String(value).padEnd(width)).join('');
    const header = [
      ...['\xffBIOSEMI', fields(80, 'X', 'X'), fields(8, '24.01.20', '04.05.56', 768), fields(44, 'BDF+C')],
      ...[fields(8, 2, 1), fields(4, 2), fields(16, 'FHR', 'BDF Annotations'), fields(80, '', '')],
      fields(8, 'bpm', '', 0, -1, 256, 1, -4194304, -8388608, 4194304, 8388607),
      ...[fields(80, '', ''), fields(8, 2, 6), fields(32, '', '')],
    ];
    // 32,768 steps to a beat per minute, with 128 bpm at zero.
    const file = join(
      ...[latin1(header.join('')), hex('000006 00a006'), latin1('+0\x14\x14'.padEnd(18, '\0'))],
      ...[hex('0000fc 00e0ff'), latin1('+1\x14\x14Tilt\x14'.padEnd(18, '\0'))],
    );
    const { recording, notes } = await readOne({ 'a.bdf': file });
    expect(recording.fetal).toEqual({
      kind: 'sampled',
      rateHz: 2,
      values: Float64Array.of(140, 141.25, 120, 127.75),
    });
    expect(notes).toEqual([{ startS: 1, endS: 1, text: 'Tilt' }]);
  });

  it('may have records of no duration only where it is discontinuous', async () => {
    const cause = (kind) => {
      const signal = { label: 'FHR', unit: 'bpm', perRecord: 1, values: [140, 141] };
      const file = edfFile([signal], { kind, lists: ['+0\x14\x14\0', '+0.43\x14\x14\0'] });
      file.write('0', 244);
      return causeOf({ 'a.edf': file });
    };
    expect(await cause('EDF+D')).toMatch(/single values.*as CSV/);
    expect(await cause('EDF+C')).toMatch(/damaged/);
  });
});

describe('a workbook', () => {
  const [DATE, CLOCK, ELAPSED] = [1, 2, 3];
  const number = (style, value) => `<c s="${style}"><v>${value}</v></c>`;

  function book(rows, { date1904 = false, strings = '' } = {}) {
    const links = ['worksheet', 'styles', 'sharedStrings'].map(
      (role) => `<Relationship Id="${role}" Type="relationships/${role}" Target="${role}.xml"/>`,
    );
    const parts = {
      '[Content_Types].xml': '<Types/>',
      'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
      'xl/workbook.xml': `<workbook><workbookPr date1904="${date1904}"/><sheets><sheet name="A" r:id="worksheet"/></sheets></workbook>`,
      'xl/styles.xml': `<styleSheet><cellXfs>${[0, 22, 21, 46].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
      'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
      'xl/worksheet.xml': `<worksheet><sheetData>${rows.map((cells) => `<row>${cells}</row>`).join('')}</sheetData></worksheet>`,
    };
    return Buffer.from(
      zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)]))),
    );
  }
  const cellsOf = (cells, options = {}) => readWorkbook(book([cells.join('')], options))[0].rows[0];

  it('has cells of every type', () => {
    const strings = '<si><r><t>a_x000A_</t></r><r><t>&lt;b</t></r><rPh><t>sound</t></rPh></si>';
    const cells = [
      '<c t="s"><v>0</v></c>',
      '<c t="inlineStr"><is><t>c</t></is></c>',
      '<c t="str"><f>B1</f><v>c</v></c>',
      '<c t="b"><v>1</v></c>',
      '<c t="e"><v>#N/A</v></c>',
      '<c t="d"><v>2024-03-01T10:00:00</v></c>',
    ];
    expect(cellsOf(cells, { strings })).toEqual(['a\n<b', 'c', 'c', 'true', '#N/A', '2024-03-01T10:00:00']);
  });

  it('counts days from 1900 or 1904', () => {
    expect(cellsOf([number(DATE, 38_749.5)])).toEqual(['2006-02-01T12:00:00']);
    expect(cellsOf([number(DATE, 37_287.5)], { date1904: true })).toEqual(['2006-02-01T12:00:00']);
  });

  it.each([false, true])('has clock times that run past midnight (1904: %s)', async (date1904) => {
    const header = ['time', 'fhr'].map((name) => `<c t="str"><v>${name}</v></c>`).join('');
    const rows = [-2, -1, 0, 1].map((s) => number(CLOCK, 1 + s / 86_400) + number(0, 140 + s));
    expect(await fetalOf({ 'a.xlsx': book([header, ...rows], { date1904 }) })).toEqual([138, 139, 140, 141]);
  });

  it('has negative times', () => {
    const cells = [number(CLOCK, -10 / 1440), number(ELAPSED, -1.5), number(0, -0.5)];
    expect(cellsOf(cells, { date1904: true })).toEqual(['-0:10:00', '-36:00:00', '-0.5']);
  });

  it('has no value in an empty element that is followed by indentation', () => {
    expect(cellsOf(['<c>\n <f>B1</f>\n <v/>\n</c>', number(0, 7)])).toEqual(['', '7']);
  });

  it('may hold its text in CDATA', () => {
    const strings = '<si><t><![CDATA[pH <7 &amp; <t>]]></t></si>';
    expect(cellsOf(['<c t="s"><v>0</v></c>'], { strings })).toEqual(['pH <7 &amp; <t>']);
  });
});
