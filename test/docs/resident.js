// Runs the built command once for each message, in one process: starting Node takes longer than a shortened run.

import process from 'node:process';
import { pathToFileURL } from 'node:url';

let turn = 0;

process.on('message', async ({ program, cwd, options }) => {
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) process[name].write = (text) => Boolean((printed[name] += text));
  const home = process.cwd();
  process.chdir(cwd);
  process.argv = [process.execPath, program, ...options];
  process.exitCode = 0;
  await import(`${pathToFileURL(program).href}?${turn++}`);
  process.chdir(home);
  process.send({ status: process.exitCode, ...printed });
});
