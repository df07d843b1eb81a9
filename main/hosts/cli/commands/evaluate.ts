import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { evaluateStudy } from '#main/cohort/evaluate';
import type { Workstation } from '#main/workstation/workstation';
import { toStored } from '#shared/catalogue/stored';
import { evaluationJson } from '#shared/cohort/json';
import { savableRules, saveRules } from '#shared/cohort/saved-rules';
import { evaluationText } from '#shared/cohort/text';
import { messageOf, UsageError, UserError } from '#shared/errors';
import { COHORT_DEFINITION, type FigoSource } from '#shared/groups/definition';
import type { Overrides } from '#shared/parameters/spec';
import { CROSS_VALIDATION, PLAN_LIMITS } from '#shared/scores/cross-validation';
import type { Evaluation } from '#shared/scores/evaluation';
import { QUESTION } from '#shared/scores/question';
import { COHORT_PARAMETERS, putSetting } from '#shared/study/settings';
import { figoOption, formatOption, jobsOption, setOption, wholeNumber } from '../options';
import { addQuestionFlags, questionFrom, type QuestionFlags } from '../question-flags';
import { fail, print } from '../terminal';
import { withStudy } from '../with-study';

interface Options extends QuestionFlags {
  case?: string;
  control?: string;
  figo?: FigoSource['source'];
  set: Record<string, string>;
  format: string;
  jobs?: number;
  seed?: number;
  folds?: number;
  repeats?: number;
  save?: string;
  rule?: string[];
  keep?: boolean;
}

function checkSaving({ rule, save }: Options, overrides: Overrides): void {
  if (rule && !save) throw new UsageError('--rule chooses what --save writes, so it needs --save.');
  // A slip such as `--save study.partum` would otherwise overwrite a study.
  if (save !== undefined && !/\.json$/i.test(save))
    throw new UsageError(`--save ${save}: the name must end in .json.`);
  const known = savableRules({ overrides, fields: [] }).map(({ name }) => name);
  const unknown = rule?.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new UsageError(
      `There is no rule "${unknown}". Choose from ${known.filter((name) => !name.includes(':')).join(', ')}.`,
    );
}

function keepInStudy(workstation: Workstation, { grouping, settings, plan }: Evaluation): void {
  workstation.study.edit(workstation.author, 'Keep the question of an evaluation', [
    putSetting(COHORT_DEFINITION, grouping.definition),
    putSetting(COHORT_PARAMETERS, toStored(settings.overrides)),
    putSetting(CROSS_VALIDATION, plan),
    putSetting(QUESTION, settings.question),
  ]);
}

async function evaluate(file: string, options: Options): Promise<void> {
  const { seed, folds, repeats, save } = options;
  const evaluation = await withStudy(file, { computes: true, jobs: options.jobs }, async (workstation) => {
    const overrides = workstation.analyses.overridesWith(options.set);
    checkSaving(options, overrides);
    const request = {
      overrides,
      caseRule: options.case,
      controlRule: options.control,
      figoSource: options.figo,
      seed,
      folds,
      repeats,
      tablesOnly: true,
      question: await questionFrom(options, workstation, overrides),
    };
    const found = await workstation.jobs.run('Evaluating', (job) => evaluateStudy(workstation, request, job));
    if (options.keep) keepInStudy(workstation, found);
    return found;
  });
  for (const { recording, method, message } of evaluation.failures)
    fail(`${recording}, ${method}: ${message}`);
  await print(
    options.format === 'json'
      ? `${JSON.stringify(evaluationJson(evaluation))}\n`
      : evaluationText(evaluation),
  );
  if (save === undefined) return;
  await writeFile(save, saveRules(evaluation, options.rule)).catch((error: unknown) => {
    throw new UserError(`${save} cannot be written: ${messageOf(error)}`);
  });
}

export function addEvaluateCommand(program: Command): void {
  const command = program
    .command('evaluate <study>')
    .description('compare cases with controls on every rule, and cross-validate the rules and the model')
    .option('--case <rule>', 'who is a case, such as "ph<=7.05" (default: the study’s rule)')
    .option('--control <rule>', 'who is a control, such as "ph>7.30" (default: the study’s rule)')
    .addOption(figoOption())
    .addOption(setOption())
    .addOption(formatOption('text', 'json'))
    .option(
      '--seed <N>',
      'seed of the folds (default: the study’s, at first 1)',
      wholeNumber(...PLAN_LIMITS.seed),
    )
    .option('--folds <N>', 'folds (default: the study’s, at first 5)', wholeNumber(...PLAN_LIMITS.folds))
    .option(
      '--repeats <N>',
      'repeats (default: the study’s, at first 10)',
      wholeNumber(...PLAN_LIMITS.repeats),
    )
    .option('--save <file.json>', 'write the fitted rules and model to a file')
    .option('--rule <names>', 'with --save: only these, such as model', (text) => [
      ...new Set(text.split(',').map((name) => name.trim())),
    ])
    .option('--keep', 'make this call’s groups, parameters, folds and question the study’s own')
    .addOption(jobsOption());
  addQuestionFlags(command).action(evaluate);
}
