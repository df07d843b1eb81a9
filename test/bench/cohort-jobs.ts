import { copyFileSync, existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { max, median } from 'd3-array';
import { scratchFolder } from '#test/support/scratch';
import { cost, timed, timerOf } from './timed';

const GROUPS = ['--case', 'ph<=7.05', '--control', 'ph>7.05'];
/** Of the time that the first release takes. */
const MOST_SHARE = { analyze: 0.6, evaluate: 1, export: 0.5 };
const MOST_EXPORT_MB = 600;
/** A shared machine's speed drifts by more than the margins, so the two builds take turns. */
const TURNS = 3;
const SWEEPS = {
  'a rule': 'complexity.rho=10,20,30,40,50,60,70,80,90,95',
  'a fitting range': 'complexity.fitTo=5,8,11,14,17,20,23,26,29,32',
};
const PERIODS = { 'The last hour': 'period.length=60', 'Up to 20 min before the end': 'period.before=20' };

const usual = (runs) => ({
  s: median(runs, ({ s }) => s),
  cpuS: median(runs, ({ cpuS }) => cpuS),
  mb: max(runs, ({ mb }) => mb),
});

/** An analyst's day on CTU-UHB, by the command line with two workers. */
export default async function cohortJobs({ data, release, check, note }) {
  const source = data && path.join(data, 'ctu-uhb');
  if (!source || !existsSync(source)) return note('Skipped: it needs the CTU-UHB recordings.');
  const folder = scratchFolder();
  const [study, releasedStudy] = ['now', 'released'].map((name) => path.join(folder, `${name}.partum`));
  const released = release && timerOf(release);

  const imported = await timed('import', study, source);
  check('CTU-UHB is imported in under 5 s', imported.s < 5, cost(imported));
  if (released) await released('import', releasedStudy, source);
  else note('With --release, the next three are checked against that build.');

  const flagsOf = {
    analyze: () => [],
    evaluate: () => GROUPS,
    export: (file) => [...GROUPS, '--to', `${file}-export`],
  };
  for (const file of released ? [study, releasedStudy] : [study]) copyFileSync(file, `${file}-imported`);
  for (const [command, most] of Object.entries(MOST_SHARE)) {
    const run = (timer, file) => {
      if (command === 'analyze') copyFileSync(`${file}-imported`, file);
      return timer(command, file, '--jobs', 2, ...flagsOf[command](file));
    };
    const [runs, releasedRuns] = [[], []];
    for (let turn = 0; turn < (released ? TURNS : 1); turn++) {
      runs.push(await run(timed, study));
      if (released) releasedRuns.push(await run(released, releasedStudy));
    }
    const now = usual(runs);
    if (command === 'analyze') {
      const megabytes = statSync(study).size / 1e6;
      check('five methods take under 90 s', now.s < 90, `${now.s.toFixed(1)} s`);
      check('the study is under 40 MB', megabytes < 40, `${megabytes.toFixed(1)} MB`);
    }
    if (!released) {
      note(`${command}: ${cost(now)}`);
      continue;
    }
    const shares = runs.map(({ s }, turn) => s / releasedRuns[turn].s);
    check(
      `${command} takes at most ${most} of the release's time`,
      median(shares) <= most,
      `${shares.map((share) => share.toFixed(2)).join(', ')}; ${cost(now)}; the release ${cost(usual(releasedRuns))}`,
    );
    if (command === 'export')
      check(`export takes at most ${MOST_EXPORT_MB} MB`, now.mb <= MOST_EXPORT_MB, `${now.mb.toFixed(0)} MB`);
  }

  for (const [what, values] of Object.entries(SWEEPS)) {
    const sweep = await timed('evaluate', study, '--jobs', 2, ...GROUPS, '--sweep', values);
    check(`ten values of ${what} take under 10 s`, sweep.s < 10, cost(sweep));
  }
  const again = (...flags) => timed('analyze', study, '--jobs', 2, ...flags);
  note(`A second analysis: ${cost(await again())}`);
  note(`Another fitting range: ${cost(await again('--set', 'pleaders.j1=5'))}`);
  for (const [what, value] of Object.entries(PERIODS)) note(`${what}: ${cost(await again('--set', value))}`);
}
