#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../package.json';
import { CaseError, describeMistake } from '../case/errors.js';
import { caseJsonSchema } from '../case/schema.js';
import { messageOf } from '../format.js';
import { BENCH_GASES } from '../run/benchmark.js';
import { NoAdapterError } from './adapter/dawn.js';
import { ENGINES } from './adapter/engine.js';
import { SOFTWARE_DRIVERS } from './adapter/vulkan.js';
import { bench } from './commands/bench.js';
import { cases } from './commands/cases.js';
import { check } from './commands/check.js';
import { devices } from './commands/devices.js';
import { run } from './commands/run.js';
import { notify, say } from './commands/terminal.js';

const [FAILED, BAD_INPUT] = [1, 2];
const CASE = ['<case>', 'a YAML or JSON file, or the name of a built-in case'] as const;

function engineOption(): Option {
  return new Option('--engine <engine>', 'auto takes WebGPU, or else the CPU')
    .choices(ENGINES)
    .default('auto');
}

function setOption(): Option {
  return new Option(
    '--set <path=value>',
    'replace one value of the case, as in mesh.cells=[800,1]',
  ).argParser((value, all: string[] | undefined) => [...(all ?? []), value]);
}

function positive(text: string): number {
  if (!(Number(text) > 0 && Number(text) < Infinity))
    throw new InvalidArgumentError('Give a number above 0.');
  return Number(text);
}

function whole(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number above 0.');
  return Number(text);
}

const program = new Command('covolume')
  .description(description)
  .version(version)
  .exitOverride()
  .showSuggestionAfterError();
program
  .command('run')
  .description('run a case, and write its results and pictures')
  .argument(...CASE)
  .option('--out <dir>', 'the folder for the results (default: a new one under runs/)')
  .addOption(engineOption())
  .addOption(setOption())
  .option('--overwrite', 'replace the run that the folder holds')
  .action(run);
program
  .command('check')
  .description('check a case, and print its cells, memory, states and steps')
  .argument(...CASE)
  .addOption(engineOption())
  .addOption(setOption())
  .action(check);
program
  .command('cases')
  .description('list the built-in cases, or print one to copy and edit')
  .argument('[name]')
  .action(cases);
program
  .command('schema')
  .description('print the JSON Schema of a case file, for editors')
  .action(() => {
    say(JSON.stringify(caseJsonSchema(), null, 2));
  });
program
  .command('devices')
  .description('list the WebGPU adapters, and say which is chosen')
  .addOption(
    new Option(
      '--install [driver]',
      'on Linux, get a software adapter if none works, or get the named one',
    ).choices(SOFTWARE_DRIVERS),
  )
  .option('--quiet', 'do not list the adapters')
  .action(devices);
program
  .command('bench')
  .description("measure this machine's speed, by scheme and gas")
  .addOption(engineOption())
  .addOption(new Option('--gas <gas>', 'time only this gas').choices(BENCH_GASES))
  .option('--cells <n>', 'cells along each side', whole, 512)
  .option('--seconds <s>', 'how long to time each', positive, 3)
  .option('--json', 'print JSON')
  .action(bench);

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  } else if (error instanceof CaseError) {
    for (const mistake of error.mistakes) notify(`error: ${describeMistake(mistake)}`);
    process.exitCode = BAD_INPUT;
  } else {
    notify(
      `error: ${messageOf(error)}${error instanceof NoAdapterError ? '. "covolume devices" says how to get one.' : ''}`,
    );
    process.exitCode = FAILED;
  }
}
