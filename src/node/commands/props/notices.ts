import type { GasOptions } from '../../../case/gas.js';
import { round } from '../../../format.js';
import type { Gas } from '../../../thermo/gas.js';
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
export function warnOfRange({ label, fittedRange: [low, high] }: Gas, temperatures: readonly number[]): void {
  for (const T of [
    temperatures.find((value) => value < low * (1 - 1e-6)),
    temperatures.find((value) => value > high * (1 + 1e-6)),
  ]) {
    if (T !== undefined)
      notify(
        `warning: T = ${round(T)} K is outside ${low} to ${high} K, where the heat capacities of ${label} were fitted. They are extrapolated.`,
      );
  }
}
