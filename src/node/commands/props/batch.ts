import { dirname, resolve } from 'node:path';
import { CaseError, refuseIn } from '../../../case/errors.js';
import { parseJson } from '../../../case/formats/json.js';
import { lineAt } from '../../../case/formats/lines.js';
import { decodeText } from '../../../case/formats/text.js';
import { loadGas } from '../../../case/resolve/gas/gas.js';
import { readQuestion, type Question } from '../../../case/resolve/variables.js';
import { messageOf } from '../../../format.js';
import { statesFromEnergy } from '../../../thermo/bulk.js';
import { StateError, type Gas, type GasState } from '../../../thermo/gas.js';
import { cpOf, lnPhiOf } from '../../../thermo/properties.js';
import { anyState, stateFrom } from '../../../thermo/states.js';
import { readInput } from '../../case-file.js';
import { GAS_NOTICES, warnOfRange } from './notices.js';

type Answer = (GasState & { cp: number; gamma: number; lnPhi?: number[] }) | { error: string };

function answer(state: GasState, lnPhi?: number[]): Answer {
  const { T, p, rho, Z, e, eDep, cv, c, dpdT, dpdrho } = state;
  const cp = cpOf(state);
  return { T, p, rho, Z, e, eDep, cv, cp, gamma: cp / cv, c, dpdT, dpdrho, lnPhi };
}

function refusal(error: unknown): Answer {
  if (error instanceof StateError || error instanceof CaseError) return { error: error.message };
  throw error;
}

function readEntries(file: string): unknown[] {
  let text = '';
  try {
    text = decodeText(readInput(file));
    const entries: unknown = parseJson(text, refuseIn(file));
    if (Array.isArray(entries)) return entries;
    throw new Error('it holds no list');
  } catch (error) {
    if (error instanceof CaseError) throw error;
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const line = position === undefined ? undefined : lineAt(text, Number(position));
    throw new CaseError([
      {
        file,
        line,
        message: `cannot be read: ${messageOf(error)}. It should be JSON, as in [{ "gas": {}, "T": 300, "p": 1e5 }].`,
      },
    ]);
  }
}

/** Reads each different gas once. */
function gasReader(file: string): (settings: object) => Gas {
  const known = new Map<string, Gas | CaseError>();
  return (settings) => {
    const key = JSON.stringify(settings);
    let gas = known.get(key);
    try {
      gas ??= loadGas(settings, {
        readFile: (path) => readInput(resolve(dirname(file), path)),
        ...GAS_NOTICES,
      });
    } catch (error) {
      if (!(error instanceof CaseError)) throw error;
      gas = error;
    }
    known.set(key, gas);
    if (gas instanceof CaseError) throw gas;
    return gas;
  };
}

/** An answer for each entry of a batch file, in its order. With a device, the shader gives them. */
export async function answerBatch(
  file: string,
  getDevice: () => Promise<GPUDevice | undefined>,
): Promise<Answer[]> {
  const entries = readEntries(file);
  const gasOf = gasReader(file);
  const device = await getDevice();
  const waiting = new Map<Gas, { places: number[]; rho: number[]; e: number[] }>();
  const extremes = new Map<Gas, [number, number]>();
  const see = (gas: Gas, T: number): void => {
    const [low, high] = extremes.get(gas) ?? [T, T];
    extremes.set(gas, [Math.min(low, T), Math.max(high, T)]);
  };
  const ask = (question: Question, place: number): Answer => {
    const gas = gasOf(question.gas);
    if (!device) {
      const state = stateFrom(gas, question);
      see(gas, state.T);
      return answer(state, lnPhiOf(gas, state));
    }
    // The shader starts from density and energy, as in a run. The host finds those from any other pair.
    const { rho, e } =
      question.rho !== undefined && question.e !== undefined && (question.T ?? question.p) === undefined
        ? { rho: question.rho, e: question.e }
        : anyState(gas, question);
    const group = waiting.get(gas) ?? { places: [], rho: [], e: [] };
    waiting.set(gas, group);
    group.places.push(place);
    group.rho.push(rho);
    group.e.push(e);
    return { error: `${gas.label} has no state at this rho and e. Check their units.` };
  };
  const answers = entries.map((entry, place) => {
    try {
      return ask(readQuestion(entry), place);
    } catch (error) {
      return refusal(error);
    }
  });
  for (const [gas, { places, rho, e }] of waiting) {
    const { T, p, c, eDep, cv, dpdT, dpdrho } = await statesFromEnergy(gas, rho, e, { device });
    for (const [k, place] of places.entries()) {
      if (T[k] === 0) continue;
      see(gas, T[k]);
      const Z = p[k] / (rho[k] * gas.gasConstant * T[k]);
      const state = {
        rho: rho[k],
        e: e[k],
        T: T[k],
        p: p[k],
        c: c[k],
        eDep: eDep[k],
        cv: cv[k],
        dpdT: dpdT[k],
        dpdrho: dpdrho[k],
        Z,
      };
      answers[place] =
        dpdrho[k] > 0 && p[k] > 0
          ? answer(state)
          : {
              error: `${gas.label} is mechanically unstable at this state, which lies in the two-phase region.`,
            };
    }
  }
  for (const [gas, temperatures] of extremes) warnOfRange(gas, temperatures);
  device?.destroy();
  return answers;
}
