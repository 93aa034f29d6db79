import { builtInCases } from '../../case/built-in.js';
import { CaseError, suggest } from '../../case/errors.js';
import { loadCase } from '../../case/load.js';
import { columns, print, say } from './terminal.js';

export function cases(name?: string): void {
  if (name === undefined) {
    say(columns([...builtInCases].map(([key, text]) => [key, loadCase(text).settings.description ?? ''])));
    return;
  }
  const text = builtInCases.get(name);
  if (text === undefined)
    throw new CaseError([
      { file: name, message: `is not a built-in case. ${suggest(name, [...builtInCases.keys()])}` },
    ]);
  print(text);
}
