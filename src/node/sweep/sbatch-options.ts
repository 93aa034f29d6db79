// Reads options as sbatch does. It takes any start of a long name, short flags run together, and defaults from the
// environment, and each of those must mean here what it means there.

import { ALLOCATION_VARIABLES } from '../adapter/allocation.js';

/** The options that matter to a sweep, each with its letter, if it has one. */
const LETTERS = {
  account: 'A',
  array: 'a',
  begin: 'b',
  clusters: 'M',
  dependency: 'd',
  gpus: 'G',
  'gpus-per-node': '',
  'gpus-per-socket': '',
  'gpus-per-task': '',
  gres: '',
  help: 'h',
  partition: 'p',
  qos: 'q',
  quiet: 'Q',
  reservation: '',
  'test-only': '',
  time: 't',
  'tres-per-task': '',
  usage: '',
  version: 'V',
  wait: 'W',
  wrap: '',
} as const;
type Name = keyof typeof LETTERS;
const NAMES = Object.keys(LETTERS) as Name[];

/** With these there would be no array for the gathering job to wait for. */
export const RESERVED: Name[] = ['array', 'wrap', 'wait', 'test-only', 'quiet', 'help', 'usage', 'version'];
const RESERVED_VARIABLES = ['SBATCH_ARRAY_INX', 'SBATCH_WAIT'];
/** These say where and on whose account, which the gathering job needs too. Some clusters want every job to have a time limit. */
export const SHARED: Name[] = ['account', 'clusters', 'partition', 'qos', 'reservation', 'time'];
/** The same as defaults, with those that make the surroundings in which Node runs. */
const SHARED_VARIABLES =
  /^SBATCH_(ACCOUNT|CLUSTERS|PARTITION|QOS|RESERVATION|TIMELIMIT|WCKEY|CONTAINER|EXPORT|GET_USER_ENV)$/;

function read(option: string): { name?: Name; value: string } {
  const long = /^--([^=]+)=?(.*)/s.exec(option);
  if (long) {
    const [, word, value] = long;
    // A whole name comes before the longer ones that start with it.
    return { name: NAMES.find((name) => name.startsWith(word)), value };
  }
  // These letters take no value, so another may follow them.
  const [, letter, value] = /^-[HOsv]*(.?)(.*)/s.exec(option) ?? [];
  return { name: letter ? NAMES.find((name) => LETTERS[name] === letter) : undefined, value };
}

export function isAmong(option: string, names: readonly Name[]): boolean {
  const { name } = read(option);
  return name !== undefined && names.includes(name);
}

/** The last one given wins, and then the environment's default. */
export function valueOf(options: readonly string[], name: Name): string | undefined {
  return (
    options.map(read).findLast((option) => option.name === name)?.value ??
    process.env[`SBATCH_${name.toUpperCase().replaceAll('-', '_')}`]
  );
}

export function asksForGpu(options: readonly string[]): boolean {
  const counts = (['gpus', 'gpus-per-node', 'gpus-per-socket', 'gpus-per-task'] as const).flatMap(
    (name) => valueOf(options, name) ?? [],
  );
  const resources = (['gres', 'tres-per-task'] as const)
    .flatMap((name) => valueOf(options, name)?.split(',') ?? [])
    .filter((resource) => /^(gres[:/])?(gpu|shard|mps)\b/.test(resource));
  return [...counts, ...resources].some((amount) => !/^0?$|[:=]0$/.test(amount));
}

/** A warning for each default that no job of a sweep is given. */
export function droppedDefaults(): string[] {
  return RESERVED_VARIABLES.filter((name) => name in process.env).map(
    (name) => `warning: ${name} would not work with a sweep's jobs, and is not passed on.`,
  );
}

/** The environment for sbatch, which reads its defaults there and then gives it to the job. */
export function environmentFor(job: 'tasks' | 'gathering'): NodeJS.ProcessEnv {
  // A sweep that is submitted from within a job must not pass that job's GPUs on as those of its own.
  const dropped = [...RESERVED_VARIABLES, ...ALLOCATION_VARIABLES, 'CUDA_VISIBLE_DEVICES'];
  const isKept = (name: string): boolean =>
    !dropped.includes(name) &&
    (job === 'tasks' || !name.startsWith('SBATCH_') || SHARED_VARIABLES.test(name));
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => isKept(name)));
}
