// Runs the built command once for each list of arguments, in one process, as starting takes longer than refusing.

import process from 'node:process';
import { pathToFileURL } from 'node:url';

const [node, , cli, jobs] = process.argv;
const print = process.stdout.write.bind(process.stdout);
// The command listens to the process and both its streams each time.
for (const emitter of [process, process.stdout, process.stderr]) emitter.setMaxListeners(0);
for (const [k, { cwd, options }] of JSON.parse(jobs).entries()) {
  let said = '';
  process.stdout.write = process.stderr.write = (text) => Boolean((said += text));
  process.chdir(cwd);
  [process.argv, process.exitCode] = [[node, cli, ...options], 0];
  await import(`${pathToFileURL(cli)}?${k}`);
  print(`${JSON.stringify({ status: process.exitCode, said })}\n`);
}
process.exitCode = 0;
