import { readdir } from 'node:fs/promises';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { exportOverrides, exportStudy } from '#main/export/export-study';
import { studyRows } from '#main/export/gather';
import { LEAN_THREADS } from '#main/jobs/engine';
import { isInside } from '#main/file-identity';
import { makeFolder } from '#main/file-system';
import { writeInside, writeUserFile } from '#main/write-files';
import { EXPORT_JOB } from '#shared/api/export';
import { csvText } from '#shared/csv';
import { messageOf, UsageError, UserError } from '#shared/errors';
import { Anonymiser } from '#shared/export/anonymise';
import { readManifest, type Manifest } from '#shared/export/manifest';
import {
  COLUMN_WIDTHS,
  FIGURE_FORMATS,
  optionsSchema,
  PAGE_SIZES,
  PAPER_SCALES,
  PAPER_SPEEDS,
  PARTS,
  RESOLUTIONS_DPI,
  SIGNAL_FORMATS,
  STUDY_PARTS,
  type ExportOptions,
  type Part,
} from '#shared/export/options';
import { countOf } from '#shared/format';
import type { FigoSource } from '#shared/groups/definition';
import { PLAN_LIMITS } from '#shared/scores/cross-validation';
import { parseElapsed } from '#shared/study/clinical-values';
import { figoOption, jobsOption, setOption, wholeNumber } from '../options';
import { addQuestionFlags, questionFrom, readText, type QuestionFlags } from '../question-flags';
import { fail, print, warn } from '../terminal';
import { withStudy } from '../with-study';

interface Flags
  extends
    QuestionFlags,
    Partial<
      Pick<ExportOptions, 'dpi' | 'column' | 'page' | 'cmPerMin' | 'bpmPerCm' | 'anonymise' | 'ownFields'>
    > {
  to: string;
  recording?: string[];
  case?: string;
  control?: string;
  figo?: FigoSource['source'];
  set: Record<string, string>;
  only?: Part[];
  figures?: ExportOptions['figureFormats'];
  signals?: ExportOptions['signalFormats'];
  at?: number;
  anonymize?: boolean;
  key?: string;
  manifest?: string;
  seed?: number;
  folds?: number;
  repeats?: number;
  jobs?: number;
}

function oneOf<Choice extends string | number>(choices: readonly Choice[]): (text: string) => Choice {
  return (text) => {
    const found = choices.find((choice) => String(choice) === text.trim().toLowerCase());
    if (found === undefined) throw new InvalidArgumentError(`Choose from ${choices.join(', ')}.`);
    return found;
  };
}

function someOf<Choice extends string | number>(
  choices: readonly Choice[],
): (text: string, earlier?: Choice[]) => Choice[] {
  return (text, earlier = []) => [...new Set([...earlier, ...text.split(',').map(oneOf(choices))])];
}

function elapsed(text: string): number {
  const seconds = parseElapsed(text);
  if (seconds === null || seconds < 0)
    throw new InvalidArgumentError('Give seconds, or a time such as 45:00 or "45 min".');
  return seconds;
}

/** A flag that is not given leaves the manifest's choice, or else the default. */
function optionsOf(flags: Flags, repeat?: Manifest): ExportOptions {
  const { recording, only, figures, signals, at, dpi, column, page, cmPerMin, bpmPerCm } = flags;
  const usual: readonly Part[] = [
    ...(repeat?.options.parts ?? STUDY_PARTS),
    ...(recording ? (['inspection', 'ctg'] as const) : []),
  ];
  const given = {
    parts: [...new Set([...(only ?? usual), ...(signals ? ['signals'] : [])])],
    ...{ recordings: recording, atS: at, figureFormats: figures, signalFormats: signals },
    ...{
      dpi,
      column,
      page,
      cmPerMin,
      bpmPerCm,
      anonymise: flags.anonymise ?? flags.anonymize,
      ownFields: flags.ownFields,
    },
  };
  return optionsSchema.parse({
    ...repeat?.options,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  });
}

function checkKey({ key, to }: Flags, { anonymise }: ExportOptions): void {
  if (key === undefined) return;
  if (!anonymise)
    throw new UsageError('--key writes the ids that --anonymise replaces, so it needs --anonymise.');
  if (isInside(key, to))
    throw new UsageError(
      '--key undoes the anonymising, so it must lie outside the folder that is handed on.',
    );
}

/** Before the long work. Gives whether the folder held anything. */
async function prepareFolder(folder: string): Promise<boolean> {
  try {
    makeFolder(folder);
    return (await readdir(folder)).length > 0;
  } catch (error) {
    throw new UserError(`${folder} cannot be used as a folder: ${messageOf(error)}`);
  }
}

async function runExport(file: string, flags: Flags): Promise<void> {
  const { to, set, seed, folds, repeats, key } = flags;
  const repeat =
    flags.manifest === undefined ? undefined : readManifest(flags.manifest, await readText(flags.manifest));
  const options = optionsOf(flags, repeat);
  checkKey(flags, options);
  if (flags.ownFields && !options.anonymise) throw new UsageError('--own-fields needs --anonymise.');
  const request = {
    options,
    repeat,
    set,
    caseRule: flags.case,
    controlRule: flags.control,
    figoSource: flags.figo,
    seed,
    folds,
    repeats,
  };
  let count = 0;
  const { warnings, failures, reproduced } = await withStudy(
    file,
    { computes: true, jobs: flags.jobs, resourceLimits: LEAN_THREADS },
    async (workstation) => {
      const stranger = flags.ownFields?.find(
        (name) => workstation.study.rows('fields', { key: name }).length === 0,
      );
      if (stranger !== undefined)
        throw new UsageError(`The study has no field of your own with the key “${stranger}”.`);
      if ((await prepareFolder(to)) && options.anonymise)
        warn(`${to} is not empty, and the files that stay in it are not anonymised.`);
      // Only now that the folder is there can the disk itself say which names lead into it.
      checkKey(flags, options);
      if (key !== undefined)
        await writeUserFile(key, csvText(new Anonymiser(studyRows(workstation.study)).key()));
      const question = await questionFrom(flags, workstation, exportOverrides(workstation.analyses, request));

      return workstation.jobs.run(EXPORT_JOB, (job) =>
        exportStudy(workstation, { ...request, question }, job, ({ name, bytes }) => {
          count++;
          return writeInside(to, name, bytes);
        }),
      );
    },
  );
  warnings.forEach(warn);
  failures.forEach(fail);
  await print(
    `Wrote ${countOf(count, 'file')} to ${to}.\n${reproduced ? 'The numbers are the same as the manifest’s.\n' : ''}`,
  );
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export <study>')
    .description('write tables, a workbook, figures, a report and a manifest; or traces and signals')
    .requiredOption('--to <folder>', 'where to write; files of the same name are replaced')
    .option(
      '--recording <id>',
      'also write its inspection figures and its CTG; may be repeated',
      (id, ids: string[] = []) => [...ids, id],
    )
    .option('--case <rule>', 'who is a case, such as "ph<=7.05" (default: the study’s rule)')
    .option('--control <rule>', 'who is a control, such as "ph>7.30" (default: the study’s rule)')
    .addOption(figoOption())
    .addOption(setOption())
    .option(
      '--only <parts>',
      `some of ${PARTS.join(',')}; without --recording the last three cover every recording`,
      someOf(PARTS),
    )
    .option(
      '--figures <formats>',
      `some of ${FIGURE_FORMATS.join(',')} (default: svg,pdf,png)`,
      someOf(FIGURE_FORMATS),
    )
    .option('--dpi <N>', 'of PNG: 300, 600 or 300,600 (default: 300)', someOf(RESOLUTIONS_DPI))
    .option('--column <width>', 'single (89 mm), double (183 mm) or auto (default)', oneOf(COLUMN_WIDTHS))
    .option(
      '--at <time>',
      'the window to inspect, in seconds or as 45:00 (default: the last usable)',
      elapsed,
    )
    .option('--signals <formats>', 'also write signals as csv, wfdb or csv,wfdb', someOf(SIGNAL_FORMATS))
    .option('--page <size>', 'of the report and the CTG: a4 (default) or letter', oneOf(PAGE_SIZES))
    .option('--cm-per-min <N>', 'speed of the CTG paper: 1 (default), 2 or 3', oneOf(PAPER_SPEEDS))
    .option('--bpm-per-cm <N>', 'scale of the CTG paper: 20 (default) or 30', oneOf(PAPER_SCALES))
    .option(
      '--anonymise',
      'replace ids and annotators’ names, and drop identifying fields, dates and free text',
    )
    .option(
      '--own-fields <keys>',
      'with --anonymise: the only fields of your own that it holds, or "none"',
      (text) => (text === 'none' ? [] : text.split(',')),
    )
    .addOption(new Option('--anonymize').hideHelp())
    .option('--key <file.csv>', 'with --anonymise: write which id became which')
    .option('--manifest <file.json>', 'repeat an earlier export, and check that its numbers come out again')
    .option('--seed <N>', 'seed of the folds (default: the study’s)', wholeNumber(...PLAN_LIMITS.seed))
    .option('--folds <N>', 'folds (default: the study’s)', wholeNumber(...PLAN_LIMITS.folds))
    .option('--repeats <N>', 'repeats (default: the study’s)', wholeNumber(...PLAN_LIMITS.repeats))
    .addOption(jobsOption());
  addQuestionFlags(command).action(runExport);
}
