// Builds dist/. `node scripts/build.mjs main` or `… renderer` builds one half.
import { build as bundle } from 'esbuild';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const only = process.argv[2];

const ASSETS = {
  'sql-wasm.wasm': 'node_modules/sql.js/dist/sql-wasm.wasm',
  'resvg.wasm': 'node_modules/@resvg/resvg-wasm/index_bg.wasm',
  'fonts/SourceSans3-Regular.ttf': 'node_modules/source-sans/TTF/SourceSans3-Regular.ttf',
  'fonts/SourceSans3-Semibold.ttf': 'node_modules/source-sans/TTF/SourceSans3-Semibold.ttf',
  'fonts/LICENSE.md': 'node_modules/source-sans/LICENSE.md',
  'icon.png': 'resources/icon.png',
};

async function buildMain() {
  const workers = readdirSync('main', { recursive: true }).filter((file) => file.endsWith('.worker.ts'));
  const common = { bundle: true, platform: 'node', format: 'cjs', target: 'node18', logLevel: 'warning' };
  const output = { outdir: 'dist', outExtension: { '.js': '.cjs' } };
  await bundle({
    ...common,
    ...output,
    entryPoints: {
      cli: 'main/hosts/cli/main.ts',
      electron: 'main/hosts/electron/main.ts',
      ...Object.fromEntries(workers.map((file) => [path.basename(file, '.ts'), path.join('main', file)])),
    },
    // The last two are optional native helpers of `ws`, which does without them.
    external: ['electron', 'bufferutil', 'utf-8-validate'],
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: "'use strict';\nconst bundleUrl = require('node:url').pathToFileURL(__filename).href;" },
  });
  // A sandboxed preload script cannot require Node's modules, so it gets no banner.
  await bundle({
    ...common,
    ...output,
    entryPoints: ['main/hosts/electron/preload.ts'],
    external: ['electron'],
  });
  mkdirSync('dist/fonts', { recursive: true });
  for (const [target, source] of Object.entries(ASSETS)) copyFileSync(source, path.join('dist', target));
}

async function buildRenderer() {
  const [{ build }, { default: vue }] = await Promise.all([import('vite'), import('@vitejs/plugin-vue')]);
  await build({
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
}

/** The bundles hold the dependencies' code, so their licences ship beside them. */
function writeLicences() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const shipped = Object.entries(packages).filter(
    ([folder, entry]) => folder && !entry.dev && !entry.devOptional && !entry.optional,
  );
  const notices = shipped.map(([folder, { version, license }]) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    const heading = `${folder.split('node_modules/').at(-1)} ${version} (${license ?? 'see below'})`;
    return `${heading}\n\n${file ? readFileSync(path.join(folder, file), 'utf8') : ''}`;
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join('\n\n-----\n\n'));
}

await import('./build-kernels.mjs');
if (only !== 'renderer') await buildMain();
if (only !== 'main') await buildRenderer();
if (!only) writeLicences();
