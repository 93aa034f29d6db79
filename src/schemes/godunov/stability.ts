// The stability limit of unsplit MUSCL-Hancock, with the Courant numbers of the axes summed.

import type { Case } from '../../case/case.js';
import { describeMistake } from '../../case/errors.js';
import type { GodunovScheme } from '../../case/resolve/scheme.js';
import { round } from '../../format.js';

export function stabilityWarnings({ source }: Case, { cfl }: GodunovScheme): string[] {
  const message = `a Courant number of ${round(cfl)} breaks the scheme's stability limit, which is 1. Lower cfl; the default is 0.8.`;
  return cfl > 1 ? [describeMistake(source.mistake(['solver', 'cfl'], message))] : [];
}
