import type { GasOptions } from '../../../case/resolve/gas/gas.js';
import type { Gas } from '../../../thermo/gas.js';
import { rangeWarning } from '../../../thermo/states.js';
import { notify } from '../terminal.js';

/** Sends what `loadGas` has to say to standard error. */
export const GAS_NOTICES: GasOptions = {
  onWarning: (warning) => {
    notify(`warning: ${warning}`);
  },
  onNotice: (notice) => {
    notify(`note: ${notice}`);
  },
};

/** Warns once for each end of the range of fits that some temperatures pass. */
export function warnOfRange(gas: Gas, temperatures: readonly number[]): void {
  for (const isCold of [true, false]) {
    const T = temperatures.find((value) => value < gas.fittedRange[0] === isCold && rangeWarning(gas, value));
    if (T !== undefined) notify(`warning: ${rangeWarning(gas, T) ?? ''}`);
  }
}
