// Every scheme, by the name that a case gives it.

import type { Case } from '../case/case.js';
import type { Scheme } from '../case/resolve/scheme.js';
import { flic } from './flic/index.js';
import { godunov } from './godunov/index.js';
import { implicit } from './implicit/index.js';
import type { SchemeDefinition } from './scheme.js';

const SCHEMES: { [Options in Scheme as Options['name']]: SchemeDefinition<Options> } = {
  godunov,
  flic,
  implicit,
};

export const SCHEME_NAMES = Object.keys(SCHEMES) as Scheme['name'][];

export function schemeNamed(name: Scheme['name']): SchemeDefinition {
  return SCHEMES[name];
}

export function schemeOf({ scheme }: Case): SchemeDefinition {
  return SCHEMES[scheme.name];
}
