// Starts a Slurm cluster of one node on loopback, for the tests of `covolume sweep --slurm`. It has its own folder,
// ports and key, and leaves alone any Slurm that the machine belongs to. Run as a program, it lasts until Ctrl-C.

import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, closeSync, existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, tmpdir, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const PATIENCE_SECONDS = 60;

/** @param {string} name */
function program(name) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin'];
  const path = folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
  if (path) return path;
  throw new Error(`${name} is not installed. On Debian: apt-get install slurm-wlm munge`);
}

/** Slurm listens either everywhere or where the host's name leads, so that must be loopback. */
async function loopbackAddress() {
  const { address } = await lookup(hostname(), 4);
  if (address.startsWith('127.')) return address;
  throw new Error(
    `Slurm would listen on ${address}. Add "127.0.1.1 ${hostname()}" to the top of /etc/hosts.`,
  );
}

/** @param {string} address */
async function freePorts(address) {
  const servers = [0, 1].map(() => createServer().listen(0, address));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map(
    (server) => /** @type {import('node:net').AddressInfo} */ (server.address()).port,
  );
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/**
 * @param {string} folder
 * @param {string} address
 * @param {number[]} ports
 */
function configuration(folder, address, ports) {
  const { username } = userInfo();
  return `ClusterName=covolume
SlurmctldHost=${hostname().split('.')[0]}(${address})
SlurmctldPort=${ports[0]}
SlurmdPort=${ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
# A requeued job waits until its credential has expired.
AuthInfo=socket=${folder}/munge.socket,cred_expire=5
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
# So few tasks that a small sweep needs several arrays.
SchedulerParameters=sched_interval=1,batch_sched_delay=0,max_array_tasks=4
SlurmdParameters=config_overrides
ReturnToService=2
GresTypes=gpu
NodeName=node NodeHostname=localhost NodeAddr=${address} CPUs=2 RealMemory=1000 Gres=gpu:2
PartitionName=main Nodes=node Default=YES
PartitionName=gpu Nodes=node
`;
}

/**
 * @param {string} what
 * @param {() => boolean} isSo
 */
async function waitFor(what, isSo) {
  for (const start = Date.now(); !isSo(); await setTimeout(100)) {
    if (Date.now() - start > 1000 * PATIENCE_SECONDS) throw new Error(`gave up waiting for ${what}`);
  }
}

/** Slurm's commands reach the cluster with `env`. `stop` cancels its jobs, ends its daemons and removes its folder. */
export async function startSlurm() {
  const [munged, slurmctld, slurmd, setpriv] = ['munged', 'slurmctld', 'slurmd', 'setpriv'].map(program);
  const address = await loopbackAddress();
  const folder = mkdtempSync(join(tmpdir(), 'covolume-slurm-'));
  const at = (/** @type {string} */ name) => join(folder, name);
  const env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SCANCEL|SINFO|SQUEUE)_/.test(name)),
    ),
    SLURM_CONF: at('slurm.conf'),
  };
  /** @type {import('node:child_process').ChildProcess[]} */
  const daemons = [];
  const isAlive = (/** @type {(typeof daemons)[number]} */ daemon) =>
    daemon.exitCode === null && daemon.signalCode === null;
  /** @type {(command: string, ...options: string[]) => string} */
  const ask = (command, ...options) => spawnSync(command, options, { env, encoding: 'utf8' }).stdout.trim();
  /** @type {(command: string, options: string[]) => void} */
  const start = (command, options) => {
    const log = openSync(at('daemons.log'), 'a');
    // Apart from the terminal's group, so that they outlast Ctrl-C for long enough to end their jobs.
    // Through setpriv, they end even if this process is killed.
    daemons.push(
      spawn(setpriv, ['--pdeathsig', 'TERM', command, ...options], {
        env,
        stdio: ['ignore', log, log],
        detached: true,
      }),
    );
    closeSync(log);
  };
  const stop = async () => {
    try {
      if (daemons.length === 3 && daemons.every(isAlive)) {
        ask('scancel', `--user=${userInfo().username}`);
        await waitFor('the jobs to end', () => ask('squeue', '--noheader') === '');
      }
    } finally {
      for (const daemon of daemons.toReversed().filter(isAlive)) {
        daemon.kill();
        await once(daemon, 'exit');
      }
      rmSync(folder, { recursive: true, force: true });
    }
  };
  /** @type {(what: string, isSo: () => boolean) => Promise<void>} */
  const waitForDaemons = (what, isSo) =>
    waitFor(what, () => {
      if (!daemons.every(isAlive)) throw new Error('a daemon ended');
      return isSo();
    });

  try {
    // Munge wants its socket within everyone's reach.
    chmodSync(folder, 0o755);
    for (const name of ['state', 'spool']) mkdirSync(at(name));
    writeFileSync(at('munge.key'), randomBytes(128), { mode: 0o600 });
    writeFileSync(env.SLURM_CONF, configuration(folder, address, await freePorts(address)));
    // Slurm hands out a GPU only if a device stands for it.
    writeFileSync(at('gres.conf'), 'Name=gpu File=/dev/null\nName=gpu File=/dev/zero\n');
    const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
    start(munged, [
      '--foreground',
      ...Object.entries(files).map(([flag, ending]) => `--${flag}=${at(`munge.${ending}`)}`),
    ]);
    await waitForDaemons('munge', () => existsSync(at('munge.socket')));
    start(slurmctld, ['-D']);
    start(slurmd, ['-D', '-N', 'node']);
    await waitForDaemons('the node', () => ask('sinfo', '--noheader', '--format=%T') === 'idle');
  } catch (error) {
    const log = existsSync(at('daemons.log')) ? readFileSync(at('daemons.log'), 'utf8') : '';
    await stop();
    throw new Error(`Slurm did not start: ${String(error)}\n${log}`, { cause: error });
  }
  return { env, ask, stop };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { env, stop } = await startSlurm();
  process.stdout.write(`export SLURM_CONF=${env.SLURM_CONF}\n`);
  await Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
  await stop();
}
