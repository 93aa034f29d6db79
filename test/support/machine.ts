import { writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratch } from './folders.js';

/** The environment of a machine that test/node/adapter/machine.js stands in for, with some shell scripts as its programs. */
export function onMachine(machine, programs = {}) {
  const bin = scratch();
  for (const [name, body] of Object.entries(programs))
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return {
    FAKE_MACHINE: JSON.stringify(machine),
    NODE_OPTIONS: `--import ${pathToFileURL(resolve('test/node/adapter/machine.js')).href}`,
    PATH: `${bin}${delimiter}${process.env.PATH}`,
  };
}
