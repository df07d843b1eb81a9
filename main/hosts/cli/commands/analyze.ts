import type { Command } from 'commander';
import { UserError } from '#shared/errors';
import { countOf } from '#shared/format';
import type { Method } from '#shared/methods/method';
import { inWords } from '#shared/reasons/in-words';
import { jobsOption, methodOption, setOption } from '../options';
import { fail, print, warn } from '../terminal';
import { withStudy } from '../with-study';

interface Options {
  method: Method[];
  set: Record<string, string>;
  jobs?: number;
}

export function addAnalyzeCommand(program: Command): void {
  program
    .command('analyze <study>')
    .alias('analyse')
    .description('compute and store the results that a study lacks')
    .addOption(methodOption())
    .addOption(setOption())
    .addOption(jobsOption())
    .action((file: string, { method: methods, set, jobs }: Options) =>
      withStudy(file, { computes: true, jobs }, async (workstation) => {
        const { analyses, study } = workstation;
        if (study.readOnly) throw new UserError(study.readOnly);
        const [ids, overrides] = [analyses.inputs.ids(), analyses.overridesWith(set)];
        const { computed, reused, failures, empty } = await workstation.jobs.run('Analysing', (job) =>
          analyses.ensure(ids, methods, overrides, job),
        );
        for (const { recording, method, message } of failures) fail(`${recording}, ${method}: ${message}`);
        for (const { recording, method, message } of empty) warn(`${recording}, ${method}: ${message}.`);
        for (const { id, caveats } of study.rows('recordings', { deleted: false }))
          for (const code of caveats) warn(`${id}: ${inWords({ code })}`);
        await print(
          `${countOf(ids.length, 'recording')}, ${countOf(methods.length, 'method')}: ` +
            `${computed} computed, ${reused} reused, ${failures.length} failed.\n`,
        );
      }),
    );
}
