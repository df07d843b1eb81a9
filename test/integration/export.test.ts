import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { beforeAll, describe, expect, it } from 'vitest';
import { openStudy } from '#main/study/open';
import { analyse } from '#shared/analysis/analyse';
import { toStored } from '#shared/catalogue/stored';
import { COHORT_DEFINITION } from '#shared/groups/definition';
import { newMark } from '#shared/labels/marks';
import { complexity } from '#shared/methods/complexity/index';
import { simulateLabour } from '#shared/signal/simulate';
import { put } from '#shared/study/edits';
import { COHORT_PARAMETERS, putSetting } from '#shared/study/settings';
import { partum } from '#test/support/cli';
import { cleanSignalOf } from '#test/support/fixtures';
import { makeStudy } from '#test/support/make-study';
import { scratchFolder } from '#test/support/scratch';
import { drawn, ripple } from '../unit/morphology/traces';

/** Every piece of private text holds this word. */
const SECRET = 'Zqx';
const MARKUP = `<script>alert("${SECRET}")</script>&`;
const FORMULA = `=HYPERLINK("${SECRET}")`;
const IDS = [
  `../../${SECRET}`,
  `..\\..\\${SECRET}`,
  FORMULA,
  MARKUP,
  '__proto__',
  `${SECRET} 6`,
  `${SECRET} 7`,
];
const MINUTES = 32;
const GROUPS = ['--case', 'ph<=7.05', '--control', 'ph>7.05', '--folds', 3, '--repeats', 1];

const entries = IDS.map((id, i) => ({
  id,
  minutes: MINUTES,
  course: i < 3 ? 'acidotic' : 'healthy',
  clinical: { ph: i < 3 ? 6.9 + i / 100 : 7.3, notes: FORMULA, apgar1: `${SECRET} wrote 7` },
}));
const label = { recording: IDS[0], annotator: MARKUP };
const edits = [
  put('annotators', { name: MARKUP, note: 'Credit: A public data set' }),
  put(
    'marks',
    newMark({
      id: 'a',
      ...label,
      kind: 'deceleration',
      type: 'late',
      startS: 600,
      endS: 660.25,
      text: FORMULA,
    }),
  ),
  put(
    'marks',
    newMark({ id: 'b', ...label, kind: 'note', startS: 183, endS: 183, text: `${MARKUP}\n\u0001` }),
  ),
  put('exclusions', { recording: IDS[6], reason: MARKUP }),
  ...IDS.map((recording, i) =>
    put('classes', {
      id: `c${i}`,
      ...label,
      recording,
      startS: null,
      endS: null,
      figo: i === 4 ? 'normal' : 'pathological',
      reasons: [MARKUP],
      origin: 'manual',
    }),
  ),
  ...IDS.map((recording, i) =>
    put('protocol', { id: `p${i}`, recording, kind: 'phase', name: MARKUP, startS: 0, endS: 900 }),
  ),
];

let study;

function exported(from, ...flags) {
  const root = scratchFolder();
  const folder = path.join(root, 'a', 'b');
  const run = partum('export', from, '--to', folder, '--jobs', 1, ...flags);
  const everything = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const names = everything.map((entry) =>
    path.relative(folder, path.join(entry.parentPath, entry.name)).replaceAll(path.sep, '/'),
  );
  const bytes = (name) => readFileSync(path.join(folder, name));
  const text = (name) => String(bytes(name));
  const table = (name) => Papa.parse(text(name), { header: true, skipEmptyLines: true }).data;
  return { ...run, folder, names, bytes, text, table };
}

const sheetsOf = (bytes) =>
  Object.values(unzipSync(bytes))
    .map((part) => strFromU8(part))
    .join('');

describe('partum export', () => {
  let full;
  beforeAll(async () => {
    study = await makeStudy(entries, edits);
    const parts = [
      '--only',
      'tables,annotations,workbook,figures,report,ctg',
      '--signals',
      'csv,wfdb',
      '--figures',
      'svg',
    ];
    full = exported(study, ...GROUPS, '--set', 'complexity.step=2', ...parts);
    expect(full.status, full.stderr).toBe(0);
  });

  it('writes the features that the method computes, with the parameters of the call', () => {
    const { recording } = simulateLabour({ seed: 5, minutes: MINUTES, course: 'healthy' });
    const { windows } = analyse(complexity, cleanSignalOf(recording), { 'complexity.step': 2 }).result;
    const rows = full
      .table('windows.csv')
      .filter((row) => row.recording === '__proto__' && row.method === 'complexity');
    expect(rows.map((row) => [Number(row.start_s), Number(row['complexity.kappa'])])).toEqual(
      windows.map(({ start, features }) => [start, features.kappa]),
    );
    expect(full.text('report.html')).toContain('on a grid of 2 bpm');
  });

  it('has a row for every subject, and an entry in the dictionary for every column', () => {
    expect(
      full
        .table('subjects.csv')
        .map(({ group }) => group)
        .sort(),
    ).toEqual(['', 'case', 'case', 'case', 'control', 'control', 'control']);
    const dictionary = full.table('dictionary.csv');
    for (const name of new Set(dictionary.map(({ table }) => table))) {
      const header = Papa.parse(full.text(`${name}.csv`), { delimiter: ',', preview: 1 }).data[0];
      expect(dictionary.filter(({ table }) => table === name).map(({ column }) => column)).toEqual(header);
      expect(new Set(header).size).toBe(header.length);
    }
  });

  it('says that the data are simulated, and keeps the credit', () => {
    const said = full.names.filter((name) => /\.(svg|html|hea|txt)$|^(results|signals\/csv)\//.test(name));
    expect(said.filter((name) => !full.text(name).includes('Simulated'))).toEqual([]);
    for (const name of ['subjects.csv', 'windows.csv', 'annotations.csv', 'statistics.csv'])
      expect(full.table(name)[0].simulated).toBe('true');
    for (const name of ['annotations.csv', 'report.html', 'figures/cohort-flow.svg'])
      expect(full.text(name)).toContain('A public data set');
  });

  it('keeps every file inside the folder, and two ids apart that give the same name', () => {
    expect(full.names.filter((name) => name.startsWith('..'))).toEqual([]);
    expect(full.stdout).toContain(`Wrote ${full.names.length} files`);
    for (const ending of [/^ctg\/[^/]+\.pdf$/, /^signals\/csv\/[^/]+\.csv$/, /^signals\/wfdb\/[^/]+\.hea$/])
      expect(full.names.filter((name) => ending.test(name))).toHaveLength(IDS.length);
  });

  it('keeps markup as text in the figures and the report', () => {
    const pages = full.names.filter((name) => /\.(svg|html)$/.test(name));
    expect(pages.filter((name) => /<script|&(?!#?\w+;)|[^\P{Cc}\n]/u.test(full.text(name)))).toEqual([]);
    const showing = pages.filter((name) => full.text(name).includes('&lt;script&gt;'));
    expect(showing).toContain('report.html');
    expect(showing.length).toBeGreaterThan(1);
    expect(full.text('report.html')).not.toMatch(/(src|href)="(?!#)|url\((?!#|data:)/);
  });

  it('keeps formulas as text in every CSV file and in the workbook', () => {
    const cells = full.names
      .filter((name) => name.endsWith('.csv'))
      .flatMap((name) => Papa.parse(full.text(name), { delimiter: ',' }).data.flat());
    expect(cells.filter((cell) => /^\s*[=+@-]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
    expect(cells).toContain(`'${FORMULA}`);
    const sheets = sheetsOf(full.bytes('study.xlsx'));
    expect(sheets).toContain('>=HYPERLINK(');
    expect(sheets).not.toMatch(/<f[ >]|<script/);
    for (const name of ['subjects', 'windows', 'annotations', 'statistics', 'dictionary'])
      expect(sheets).toContain(`name="${name}"`);
  });

  it('writes annotations and signals that import as they were', () => {
    const [signals] = full.names.filter((name) => name.includes('proto') && name.endsWith('.hea'));
    const copy = path.join(scratchFolder(), 'Copy.partum');
    expect(partum('import', copy, path.join(full.folder, signals)).status).toBe(0);
    const again = exported(copy, '--only', 'signals');
    expect(again.text('signals/csv/__proto__.csv').split('time_s')[1]).toBe(
      full.text('signals/csv/__proto__.csv').split('time_s')[1],
    );

    expect(full.text('annotations.csv')).toMatch(
      /^recording,kind,start_s,end_s,annotator,.*\n[^\n]*,note,183\.0,183\.0,/,
    );
    expect(Number(full.table('annotations.csv')[1].depth_bpm)).toBeGreaterThan(0);
  });

  it('writes the same tables with no figures, where they wait for a lone thread', async () => {
    const flags = ['--set', 'complexity.step=2', '--only', 'tables,coefficients', '--jobs', 1];
    const alone = exported(await makeStudy(entries, edits), ...GROUPS, ...flags);
    expect(alone.table('statistics.csv')).toEqual(full.table('statistics.csv'));
  });

  it('imports its own annotations into another study', async () => {
    const bare = await makeStudy(entries.slice(0, 1));
    expect(
      partum('import', bare, path.join(full.folder, 'annotations.csv'), '--as', 'annotations').status,
    ).toBe(0);
    const fields = (rows) => rows.map(({ text, ...row }) => (row.kind === 'note' ? row : { ...row, text }));
    expect(fields(exported(bare, '--only', 'annotations').table('annotations.csv'))).toEqual(
      fields(full.table('annotations.csv')),
    );
  });

  it('anonymises every file and name, and changes no number', () => {
    const key = path.join(scratchFolder(), 'key.csv');
    const manifest = path.join(full.folder, 'manifest.json');
    const rule = ['--control', `ph>7.05 and id != "${SECRET}"`];
    const run = exported(
      study,
      '--manifest',
      manifest,
      ...rule,
      '--recording',
      IDS[0],
      '--figures',
      'svg',
      '--anonymise',
      '--key',
      key,
    );
    expect(run.stdout).toContain('The numbers are the same');
    const contentOf = (name) =>
      name.endsWith('.xlsx') ? sheetsOf(run.bytes(name)) : run.text(name).replace(/base64,[^)]*/g, '');
    const readable = run.names.filter((name) => !/\.(pdf|dat)$/.test(name));
    expect(readable.filter((name) => /Zqx|__proto__|20\d\d-\d\d-\d\d/.test(contentOf(name)))).toEqual([]);
    expect(run.names.filter((name) => name.includes(SECRET))).toEqual([]);

    const { exported_as: pseudonym } = Papa.parse(readFileSync(key, 'utf8'), { header: true }).data.find(
      (row) => row.in_the_study === IDS[0],
    );
    expect(run.names).toEqual(
      expect.arrayContaining([`ctg/${pseudonym}.pdf`, `recordings/${pseudonym}/complexity-curve.svg`]),
    );
    expect(run.text(`ctg/${pseudonym}.pdf`)).toContain(`(CTG of ${pseudonym})`);
    expect(run.table('subjects.csv').find(({ recording }) => recording === pseudonym)).toMatchObject({
      ph: '6.9',
      notes: '',
      apgar1: '',
    });
  });

  it('gives the same numbers from its manifest once the settings have changed, and tells when the data have', async () => {
    const change = async (...changes) => {
      const open = await openStudy(study, { changed() {}, warned() {} });
      open.edit('test', 'Change', changes);
      await open.close();
      return exported(study, '--manifest', path.join(full.folder, 'manifest.json'), '--only', 'tables');
    };
    const same = await change(
      putSetting(COHORT_PARAMETERS, toStored({ 'complexity.rho': 5 })),
      putSetting(COHORT_DEFINITION, { ...COHORT_DEFINITION.fallback, filters: ['ph > 6.9'] }),
    );
    expect([same.status, same.stdout]).toEqual([0, expect.stringContaining('The numbers are the same')]);
    expect(same.text('statistics.csv')).toBe(full.text('statistics.csv'));

    const other = await change(put('clinical', { recording: '__proto__', field: 'ph', value: 7 }));
    expect(other.status).toBe(1);
    expect(other.stderr).toMatch(
      /changed since the manifest: 1 recording \(__proto__\)[^]*numbers differ.*subjects, windows, statistics/,
    );
  });

  it('writes the same columns and a report where there are no groups', async () => {
    const run = exported(await makeStudy([{ minutes: 3 }]), '--figures', 'svg');
    expect(run.status, run.stderr).toBe(0);
    for (const name of ['subjects.csv', 'windows.csv', 'annotations.csv', 'statistics.csv'])
      expect(run.text(name).split('\n')[0]).toBe(full.text(name).split('\n')[0]);
    expect(run.text('report.html')).toContain('too few to compare');
  });

  it('refuses wrong usage with 2, and a bad manifest or folder with 1', () => {
    const file = path.join(scratchFolder(), 'file.json');
    writeFileSync(file, '{}');
    const outcome = ({ status, stderr }) => `${status} ${stderr}`;
    expect(outcome(exported(study, '--recording', 'nobody'))).toMatch(/^2 .*no recording "nobody"/);
    expect(outcome(exported(study, '--dpi', 72))).toMatch(/^2 .*300, 600/);
    expect(outcome(exported(study, '--manifest', file))).toMatch(/^1 .*file\.json: it is not a manifest/);
    expect(outcome(partum('export', study, '--to', file))).toMatch(/^1 .*file\.json/);
  });
});

it('forms the FIGO groups from the panel’s class on request, and tells an uninterpretable trace', async () => {
  const { recording } = simulateLabour({ seed: 1, minutes: MINUTES });
  recording.fetal.values.fill(0, 720, -720);
  const file = await makeStudy([
    { id: 'lost', recording, clinical: { ph: 7.3 } },
    { id: 'whole', recording: drawn(MINUTES, (t) => 135 + ripple(t, 14)), clinical: { ph: 7.3 } },
  ]);
  const { table, text } = exported(file, ...GROUPS, '--figo', 'panel', '--only', 'tables');
  const why = expect.stringMatching(/^Uninterpretable: only \d of the last 32 min/);
  expect(table('subjects.csv')).toMatchObject([
    {
      figo_group: '',
      figo_reasons: why,
      computed_figo_class: '',
      computed_figo_reasons: why,
      computed_panel_reasons: why,
    },
    { figo_group: 'FIGO-TN', figo_by: 'panel', computed_panel_class: 'normal' },
  ]);
  expect(text('README.txt')).toContain('FIGO groups from the computed class (panel model).');
  expect(JSON.parse(text('manifest.json')).cohort.groups.figo.source).toBe('panel');
});
