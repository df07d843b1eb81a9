import { Option, type Command } from 'commander';
import { signalsCsv } from '#main/formats/write/signals';
import { wfdbFiles } from '#main/formats/write/wfdb';
import { writeInside } from '#main/write-files';
import { UsageError } from '#shared/errors';
import { countOf } from '#shared/format';
import { simulateLabour } from '#shared/signal/simulate';
import type { Course } from '#shared/signal/simulation/labour';
import { SECOND_STAGE_FIELD } from '#shared/study/clinical-fields';
import { formatOption, wholeNumber } from '../options';
import { print } from '../terminal';

interface Options {
  seed: number;
  count: number;
  minutes: number;
  course: Course | 'mixed';
  loss: number;
  beats: boolean;
  format: 'csv' | 'wfdb';
  to?: string;
}

const COURSES: Course[] = ['healthy', 'stressed', 'acidotic'];

function labourOf(seed: number, { minutes, course: wanted, loss, beats }: Options) {
  const course = wanted === 'mixed' ? COURSES[seed % COURSES.length] : wanted;
  const { recording, ph, secondStageS } = simulateLabour({
    seed,
    minutes,
    course,
    loss: loss / 100,
    output: beats ? 'beats' : 'sampled',
  });
  const clinical = { ph, [SECOND_STAGE_FIELD]: secondStageS };
  return {
    recording,
    notes: { simulated: true, clinical, comments: [`Seed: ${seed}`, `Course: ${course}`] },
  };
}

async function simulate(options: Options): Promise<void> {
  const { seed: firstSeed, count, format, to } = options;
  if (to === undefined) {
    if (count > 1 || format !== 'csv') throw new UsageError('Several files need a folder: give --to FOLDER.');
    const { recording, notes } = labourOf(firstSeed, options);
    return print(signalsCsv(recording, notes));
  }
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const { recording, notes } = labourOf(seed, options);
    const id = `simulated-${seed}`;
    const files =
      format === 'wfdb'
        ? wfdbFiles(id, recording, notes)
        : [{ name: `${id}.csv`, bytes: signalsCsv(recording, notes) }];
    for (const { name, bytes } of files) await writeInside(to, name, bytes);
  }
  await print(`Wrote ${countOf(count, 'simulated labour')} to ${to}.\n`);
}

export function addSimulateCommand(program: Command): void {
  program
    .command('simulate')
    .description('make up labours, marked as simulated; one seed always gives the same one')
    .option('--to <folder>', 'where to write the files (default: one CSV on stdout)')
    .option('--count <N>', 'how many, with consecutive seeds', wholeNumber(1, 100_000), 1)
    .option('--seed <N>', 'the first seed', wholeNumber(0, 2 ** 31 - 1), 1)
    .option('--minutes <N>', 'the length', wholeNumber(1, 2880), 90)
    .addOption(
      new Option('--course <course>', 'how the labour goes').choices([...COURSES, 'mixed']).default('mixed'),
    )
    .option('--loss <percent>', 'the share of lost signal', wholeNumber(0, 95), 5)
    .option('--beats', 'R-peak times in place of 4 Hz samples', false)
    .addOption(formatOption('csv', 'wfdb'))
    .action(simulate);
}
