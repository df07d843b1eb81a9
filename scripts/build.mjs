// Builds dist/. `node scripts/build.mjs main` or `… renderer` builds one half.
import { build as bundle } from 'esbuild';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const only = process.argv[2];

const LIBRARY = 'main/library/index.ts';

const ASSETS = {
  'sql-wasm.wasm': 'node_modules/sql.js/dist/sql-wasm.wasm',
  'fonts/SourceSans3-Regular.ttf': 'node_modules/source-sans/TTF/SourceSans3-Regular.ttf',
  'fonts/SourceSans3-Semibold.ttf': 'node_modules/source-sans/TTF/SourceSans3-Semibold.ttf',
  'fonts/SourceSans3-Regular.woff2': 'node_modules/source-sans/WOFF2/TTF/SourceSans3-Regular.ttf.woff2',
  'fonts/SourceSans3-Semibold.woff2': 'node_modules/source-sans/WOFF2/TTF/SourceSans3-Semibold.ttf.woff2',
  'fonts/LICENSE.md': 'node_modules/source-sans/LICENSE.md',
  'icon.png': 'resources/icon.png',
};

const inAscii = (code) =>
  code.replace(/[\x80-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Both halves give the paths of the modules that they bundled. */
async function buildMain() {
  const workers = readdirSync('main', { recursive: true }).filter((file) => file.endsWith('.worker.ts'));
  const common = { bundle: true, platform: 'node', format: 'cjs', target: 'node18', logLevel: 'warning' };
  const output = { outdir: 'dist', outExtension: { '.js': '.cjs' } };
  const { metafile } = await bundle({
    ...common,
    ...output,
    metafile: true,
    // A quarter less for each thread to read and keep. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    // PDFKit's Unicode tables, in the form that needs no file beside the bundle.
    alias: { '#binary-trie': './node_modules/unicode-properties/binaryTrie.browser.js' },
    entryPoints: {
      cli: 'main/hosts/cli/main.ts',
      electron: 'main/hosts/electron/main.ts',
      library: LIBRARY,
      hdf5: 'node_modules/h5wasm/dist/esm/hdf5_hl.js',
      ...Object.fromEntries(workers.map((file) => [path.basename(file, '.ts'), path.join('main', file)])),
    },
    // The last two are optional native helpers of `ws`, which does without them.
    external: ['electron', 'bufferutil', 'utf-8-validate'],
    // Else ECharts would look up the environment, and check itself, for every element that it draws.
    define: { 'import.meta.url': 'bundleUrl', 'process.env.NODE_ENV': '"production"' },
    banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  // esbuild leaves letters beyond ASCII in patterns, and one of them doubles the memory that a script takes.
  for (const file of Object.keys(metafile.outputs)) writeFileSync(file, inAscii(readFileSync(file, 'utf8')));
  // A sandboxed preload script cannot require Node's modules, so it gets no banner.
  await bundle({
    ...common,
    ...output,
    entryPoints: ['main/hosts/electron/preload.ts'],
    external: ['electron'],
  });
  mkdirSync('dist/fonts', { recursive: true });
  for (const [target, source] of Object.entries(ASSETS)) copyFileSync(source, path.join('dist', target));
  await writeKerning();
  return Object.keys(metafile.inputs);
}

/** Those of Partum's own texts. */
const KERNED_LETTERS = `${String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i))}–−’“”≤≥±×²·…áčκθρστμχ`;

/** Reading a font's rules would take each thread that prints a fifth of a second. */
async function writeKerning() {
  const { create } = await import('fontkit');
  for (const name of Object.keys(ASSETS).filter((asset) => asset.endsWith('.ttf'))) {
    const font = create(readFileSync(ASSETS[name]));
    const pairs = {};
    for (const first of KERNED_LETTERS)
      for (const next of KERNED_LETTERS) {
        const { glyphs, positions } = font.layout(first + next, { liga: false });
        pairs[first + next] = positions[0].xAdvance - glyphs[0].advanceWidth || undefined;
      }
    writeFileSync(
      path.join('dist', name.replace(/ttf$/, 'kerning.json')),
      JSON.stringify({ letters: KERNED_LETTERS, pairs }),
    );
  }
}

async function buildRenderer() {
  const [{ build }, { default: vue }] = await Promise.all([import('vite'), import('@vitejs/plugin-vue')]);
  const { output } = await build({
    configFile: false,
    root: 'renderer',
    base: './',
    logLevel: 'warn',
    plugins: [vue({ features: { optionsAPI: false } })],
    worker: { format: 'es' },
    build: {
      outDir: '../dist/renderer',
      emptyOutDir: true,
      target: 'chrome114',
      // The content security policy allows no inline script or data: font.
      assetsInlineLimit: 0,
      modulePreload: false,
      reportCompressedSize: false,
      // It is loaded from the local disk.
      chunkSizeWarningLimit: 4000,
    },
  });
  return output.flatMap((file) => file.moduleIds ?? []);
}

/** The library spells out its own types, so they come from that one file. */
async function writeLibraryTypes() {
  const { default: ts } = await import('typescript');
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(LIBRARY, 'utf8'), {
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0 || /^import /m.test(outputText))
    throw new Error(`The types of ${LIBRARY} do not stand alone.`);
  writeFileSync('dist/library.d.cts', outputText);
}

/** The bundles hold the dependencies' code, so their licences ship beside them. */
function writeLicences(inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(input)?.[0] ?? []),
  );
  const namesByText = new Map();
  for (const folder of [...folders].map((each) => path.resolve(each)).sort()) {
    if (!existsSync(path.join(folder, 'package.json'))) continue;
    const { name, version, license } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder, { withFileTypes: true }).filter(
      (file) => file.isFile() && /^(licen[cs]e|notice)/i.test(file.name),
    );
    const text =
      files.map((file) => readFileSync(path.join(folder, file.name), 'utf8')).join('\n') ||
      `Licence: ${license}`;
    namesByText.set(text, new Set(namesByText.get(text)).add(`${name} ${version}`));
  }
  const notices = [...namesByText].map(([text, names]) => `${[...names].join('\n')}\n\n${text}`);
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n-----\n\n'));
}

await import('./build-kernels.mjs');
const inputs = [
  ...(only === 'renderer' ? [] : await buildMain()),
  ...(only === 'main' ? [] : await buildRenderer()),
];
if (!only) {
  writeLicences(inputs);
  await writeLibraryTypes();
}
