// Runs every check against an exact or published answer, and writes docs/validation.md from their figures.
//
// A test file that passes whole leaves a record in .validation/. The page is written only when every file has a
// record of the present code, so neither a failure nor a partial run can change it.

import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, relative } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { Command } from 'commander';
import { createVitest } from 'vitest/node';

const RECORDS = '.validation';
/** With a test file's own text, these decide its figures. */
const SOURCES = ['src', 'shaders', 'cases', 'test/data', 'test/support', 'package-lock.json'];

/** @type {(paths: string[]) => string} */
function digest(paths) {
  const hash = createHash('sha256');
  for (const path of paths)
    hash.update(
      statSync(path).isDirectory()
        ? digest(
            readdirSync(path)
              .sort()
              .map((name) => join(path, name)),
          )
        : readFileSync(path),
    );
  return hash.digest('hex');
}

const command = new Command('npm run validate --')
  .argument('[filters...]', 'run only the test files whose paths hold one of these')
  .option('--resume', 'keep the records of files that have passed with the present code')
  .option('--workers <count>', 'run this many files at once')
  .parse();
const { resume, workers } = command.opts();

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
mkdirSync(RECORDS, { recursive: true });
const sources = digest(SOURCES);

/** @type {(file: string) => string} */
const nameOf = (file) => relative('test', file).replace(/[\\/]/g, '-').replace(/\.ts$/, '');
/** @type {(file: string) => string} */
const recordOf = (file) => join(RECORDS, `${nameOf(file)}.json`);
/** @type {(file: string) => { code: string, figures: object[] }} */
const read = (file) => JSON.parse(readFileSync(recordOf(file), 'utf8'));

/** @type {import('vitest/node').Reporter} */
const recorder = {
  onTestModuleEnd(module) {
    if (module.state() !== 'passed') return;
    const file = module.moduleId;
    const figures = [...module.children.allTests()].flatMap((test) => {
      /** @type {object & { figures?: object[] }} */
      const kept = test.meta();
      return (kept.figures ?? []).map((figure) => ({
        test: `${nameOf(file)} > ${test.fullName}`,
        ...figure,
      }));
    });
    writeFileSync(`${recordOf(file)}.part`, JSON.stringify({ code: codes.get(file), figures }));
    renameSync(`${recordOf(file)}.part`, recordOf(file));
  },
};

const vitest = await createVitest('test', {
  project: ['validate'],
  watch: false,
  allowOnly: false,
  reporters: ['default', recorder],
  ...(workers && { maxWorkers: Number(workers) }),
});
const all = await vitest.globTestSpecifications();
const codes = new Map(all.map(({ moduleId }) => [moduleId, sources + digest([moduleId])]));
/** @type {(file: string) => boolean} */
const isCurrent = (file) => existsSync(recordOf(file)) && read(file).code === codes.get(file);

const chosen = (await vitest.globTestSpecifications(command.args)).filter(
  ({ moduleId }) => !(resume && isCurrent(moduleId)),
);
const forget = () => chosen.forEach(({ moduleId }) => rmSync(recordOf(moduleId), { force: true }));
forget();
if (chosen.length > 0) {
  await vitest.standalone();
  const { unhandledErrors } = await vitest.runTestSpecifications(chosen);
  // Such an error belongs to no one file, and code that changed under the run was not what the records say.
  if (unhandledErrors.length > 0 || digest(SOURCES) !== sources) forget();
}

const files = [...codes.keys()].sort();
const lacking = files.filter((file) => !isCurrent(file));
if (lacking.length > 0) {
  const list = lacking.map((file) => `  ${relative('.', file)}\n`).join('');
  process.stderr.write(
    `docs/validation.md is unchanged, as these have not passed with the present code:\n${list}`,
  );
  process.stderr.write('"npm run validate -- --resume" runs them alone.\n');
  process.exitCode = 1;
} else {
  /** @type {{ publish: (figures: object[]) => Promise<void> }} */
  const { publish } = await vitest.import('./test/validation/publish.ts');
  await publish(files.flatMap((file) => read(file).figures));
  process.stdout.write('Wrote docs/validation.md, its pictures and the tables in the tutorials.\n');
}
await vitest.close();
