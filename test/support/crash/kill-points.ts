import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { distPath } from '#main/dist-path';
import { signalsCsv } from '#main/formats/write/signals';
import { checkStudy } from '#main/study/check';
import { journalFiles } from '#main/study/disk/journal';
import { makeBlindedCopy } from '#main/study/team/blinded-copy';
import { MERGES } from '#shared/team/settings';
import { seededRandom } from '#shared/numeric/random';
import { simulateLabour } from '#shared/signal/simulate';
import { put } from '#shared/study/edits';
import { scratchFolder } from '../scratch';
import { markOf, newRecording, watchedStudy } from '../studies';

export const PHASES = ['edits', 'import', 'analysis', 'background write', 'merge'];

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url));

// Optimising SQLite's WebAssembly would cost each short-lived process as much again.
const FLAGS = ['--liftoff-only', '--require', beside('tripwire.cjs')];

/** The victim as one script, a study that an earlier crash left with a journal, and files to import and merge. */
async function prepare() {
  const [inputs, start] = [scratchFolder(), scratchFolder()];
  const victim = path.join(inputs, 'victim.cjs');
  const define = { 'import.meta.url': JSON.stringify(pathToFileURL(distPath('victim.cjs')).href) };
  await build({
    entryPoints: [beside('victim.ts')],
    outfile: victim,
    bundle: true,
    platform: 'node',
    minify: true,
    keepNames: true,
    define,
  });

  const file = path.join(scratchFolder(), 'a.partum');
  const { study } = await watchedStudy(file);
  study.addRecordings(
    'A',
    'first',
    [1, 2, 3].map((n) => newRecording(`r${n}`, n)),
  );
  for (const each of [file, ...journalFiles(file)])
    fs.copyFileSync(each, path.join(start, path.basename(each)));
  for (const n of [1, 2, 3, 4]) {
    const copyFile = path.join(inputs, `copy${n}.partum`);
    fs.writeFileSync(copyFile, (await makeBlindedCopy(study, 'B', undefined)).bytes);
    const copy = (await watchedStudy(copyFile)).study;
    for (const half of [1, 2])
      copy.edit('B', 'Mark', [put('marks', markOf(`copy${n}/${half}`, 'B', 10 * n + half))]);
    await copy.close();
  }
  for (const n of [1, 2, 3])
    fs.writeFileSync(
      path.join(inputs, `new${n}.csv`),
      signalsCsv(simulateLabour({ seed: 10 + n, minutes: 10 }).recording, { simulated: true }),
    );
  await study.close();
  return { victim, inputs, start };
}

/** What is wrong with a study after its process has ended, given the lines that the process printed. */
async function faultsOf(file: string, lines: string[][]): Promise<string[]> {
  const faults = (await checkStudy(file)).problems;
  const { study, warnings } = await watchedStudy(file);
  const marks = new Set(study.rows('marks').map(({ id }) => id));
  const holds = {
    pair: (name) => marks.has(`${name}/1`),
    recording: (id) => study.rows('recordings', { id }).length === 1,
    result: (key) => study.result(key) !== undefined,
    steps: () => true,
  };
  for (const [kind, name] of [...lines, ['recording', 'r3']])
    if (!holds[kind](name)) faults.push(`the saved ${kind} ${name} is lost`);
  for (const id of marks)
    if (!marks.has(id.slice(0, -1) + (id.endsWith('1') ? 2 : 1))) faults.push(`${id} is half a transaction`);
  if (2 * study.setting(MERGES).length !== study.rows('marks', { annotator: 'B' }).length)
    faults.push('a merge is half done');
  faults.push(...warnings.filter((warning) => !/nothing was lost|cut off while being saved/.test(warning)));
  await study.close();
  const files = fs.readdirSync(path.dirname(file));
  return files.length === 1 ? faults : [...faults, `closing left ${files.join(', ')}`];
}

/**
 * Kills a real process at `perPhase` seeded points of each phase, spread over every step that it takes on the disk,
 * from recovering an earlier crash to closing. Gives each phase's count of steps and kills, and its faults.
 */
export async function killAtSeededPoints(perPhase: number, seed: number) {
  const { victim, inputs, start } = await prepare();
  async function run(phase: string, killAt: number) {
    const folder = scratchFolder();
    fs.cpSync(start, folder, { recursive: true });
    const file = path.join(folder, 'a.partum');
    const env = { ...process.env, KILL_AT: String(killAt), PARTUM_HOME: scratchFolder() };
    const { error, printed } = await new Promise<{ error; printed: string }>((resolve) =>
      execFile(process.execPath, [...FLAGS, victim, phase, file, inputs], { env }, (error, printed) =>
        resolve({ error, printed }),
      ),
    );
    const lines = printed
      .split('\n')
      .filter(Boolean)
      .map((line) => line.split(' '));
    const steps = lines.find(([kind]) => kind === 'steps')?.[1];
    // A process that ends by itself prints its count of steps; with an error as well, it failed rather than was killed.
    if (error && steps) throw error;
    const faults = await faultsOf(file, lines).catch((failure) => [String(failure)]);
    return {
      killed: !steps,
      steps: Number(steps),
      faults: faults.map((fault) => `at step ${killAt}: ${fault}`),
    };
  }

  const random = seededRandom(seed);
  const outcomes = [];
  for (const phase of PHASES) {
    const whole = await run(phase, -1);
    const points = Array.from({ length: perPhase }, (_, i) =>
      Math.floor(((i + random()) / perPhase) * whole.steps),
    );
    const results = [];
    const lane = async () => {
      for (let point = points.pop(); point !== undefined; point = points.pop()) {
        // The threads' timing moves the count by a few steps, so the very last point may not be reached.
        let result = await run(phase, point);
        while (!result.killed && result.faults.length === 0) result = await run(phase, --point);
        results.push(result);
      }
    };
    await Promise.all([lane(), lane()]);
    const kills = results.filter(({ killed }) => killed).length;
    outcomes.push({
      phase,
      steps: whole.steps,
      kills,
      faults: [whole, ...results].flatMap(({ faults }) => faults),
    });
  }
  return outcomes;
}
