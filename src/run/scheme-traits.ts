import type { Case } from '../case/case.js';
import { SCHEME_NAMES, schemeNamed, schemeOf } from '../schemes/registry.js';
import type { SchemeDefinition } from '../schemes/scheme.js';

function definitionOf(scheme: Case | string): SchemeDefinition {
  if (typeof scheme !== 'string') return schemeOf(scheme);
  const name = SCHEME_NAMES.find((known) => known === scheme);
  if (!name) throw new RangeError(`there is no scheme ${scheme}`);
  return schemeNamed(name);
}

/** What a program may want to know of a case's scheme, or of a scheme by its name. Throws a RangeError for no such name. */
export function schemeTraits(scheme: Case | string): { isLowSpeed: boolean; reportsSteps: boolean } {
  const { isLowSpeed, reportsSteps } = definitionOf(scheme).traits;
  return { isLowSpeed, reportsSteps };
}
