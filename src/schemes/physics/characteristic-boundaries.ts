// Fictitious cells that answer to the gas inside. Its twin is shaders/physics/characteristic-boundaries.wgsl, which gives the reasons.

import { ISENTROPE_INTERVALS, type CharacteristicBoundary } from '../../case/resolve/reservoir.js';
import type { Inflow } from './inflow.js';

/** The gas at a side of the mesh, with its velocity outwards and along the side. */
export class SideGas {
  rho = NaN;
  out = NaN;
  along = NaN;
  /** Internal, for a unit mass. */
  e = NaN;
  p = NaN;
  c = NaN;
  /** Whether it comes from outside, and so has the fractions that the side holds. */
  isHeld = false;

  /** What stands for (gamma + 1) / 2. */
  get steepness(): number {
    return 0.5 + 0.5 * Math.min(Math.max((this.rho * this.c * this.c) / Math.max(this.p, 1e-30), 1), 3);
  }

  hold({ state: { rho, u, v, energy, p, c } }: Inflow, side: number): void {
    this.rho = rho;
    this.out = (side < 2 ? u : v) * (2 * (side % 2) - 1);
    this.along = side < 2 ? v : u;
    this.e = energy - (u * u + v * v) / 2;
    this.p = p;
    this.c = c;
    this.isHeld = true;
  }

  /** A wave brings it to a pressure and a speed outwards. */
  pass(p: number, out: number): void {
    const { steepness } = this;
    const stiffness = this.rho * this.c * this.c;
    const rise = p - this.p;
    const volume =
      rise < -0.01 * this.p && this.p > 0
        ? (p / this.p) ** (-this.p / stiffness)
        : 1 - rise / (stiffness + steepness * Math.max(rise, 0));
    this.c *= Math.sqrt(Math.max(1 + ((2 * steepness - 1) * (volume * p - this.p)) / stiffness, 0.1));
    this.e += ((this.p + p) * (1 - volume)) / (2 * this.rho);
    this.rho /= volume;
    this.p = p;
    this.out = out;
  }
}

export class CpuOpening {
  private readonly far = new SideGas();
  private readonly pushed = new SideGas();

  constructor(
    private readonly characteristic: CharacteristicBoundary,
    readonly side: number,
    readonly held: Inflow | undefined,
  ) {}

  /** Turns the gas inside into that beyond. */
  answer(gas: SideGas): void {
    const { characteristic, far } = this;
    gas.isHeld = false;
    if (this.held) far.hold(this.held, this.side);
    if (characteristic.kind === 'back') againstPressure(gas, characteristic.p);
    else if (characteristic.kind === 'farfield') fromFar(gas, far);
    else {
      const pushed = Object.assign(this.pushed, gas);
      againstPressure(pushed, far.p);
      if (gas.p + gas.rho * gas.c * gas.out > far.p && pushed.out > 0) Object.assign(gas, pushed);
      else fromReservoir(gas, characteristic);
    }
  }
}

function againstPressure(gas: SideGas, back: number): void {
  const { rho, out, c, steepness } = gas;
  const head = (steepness - 0.5) * Math.min(Math.max(-out / c, 0), 1) ** 2;
  const p = back / (1 + head + 0.39 * head * head);
  const stiffness = rho * c * c;
  const swept = Math.sqrt(rho * (stiffness + steepness * Math.max(p - gas.p, 0)));
  if (rho * out >= swept) return;
  if (p - gas.p > -0.01 * gas.p) {
    gas.pass(p, out - (p - gas.p) / swept);
    return;
  }
  const swelling = Math.min((Math.log(gas.p / p) * gas.p) / stiffness, Math.min(1 - out / c, 1) / steepness);
  gas.pass(gas.p * Math.exp((-swelling * stiffness) / gas.p), out + c * swelling);
}

function fromFar(gas: SideGas, far: SideGas): void {
  if (gas.out >= gas.c) return;
  if (-far.out >= far.c) {
    Object.assign(gas, far);
    return;
  }
  const push = 0.5 * far.steepness * Math.max(gas.out - far.out, 0);
  const slant = Math.abs(far.along) > far.c ? Math.max(1 - (far.c / far.along) ** 2, 0.25) : 1;
  const outer = (far.rho * (push + Math.sqrt(far.c * far.c + push * push))) / Math.sqrt(slant);
  const own = gas.rho * gas.c;
  const out = gas.out + (gas.p - far.p + outer * (far.out - gas.out)) / (own + outer);
  const p = Math.max(gas.p + own * (gas.out - out), 0.1 * Math.min(far.p, Math.abs(gas.p)));
  if (out <= 0) Object.assign(gas, far);
  gas.pass(p, out);
}

function fromReservoir(
  gas: SideGas,
  { speed: most, table }: Extract<CharacteristicBoundary, { kind: 'reservoir' }>,
): void {
  const { rho, p, c, steepness } = gas;
  const inwards = -gas.out;
  let speed = Math.min(Math.max(inwards, 0), most);
  for (let n = 0; ; n++) {
    const place = ISENTROPE_INTERVALS * (speed / most) ** 2;
    const row = Math.min(Math.floor(place), ISENTROPE_INTERVALS - 1);
    const at = 4 * row;
    gas.rho = table[at] + (place - row) * (table[at + 4] - table[at]);
    gas.p = table[at + 1] + (place - row) * (table[at + 5] - table[at + 1]);
    gas.c = table[at + 2] + (place - row) * (table[at + 6] - table[at + 2]);
    gas.e = table[at + 3] + (place - row) * (table[at + 7] - table[at + 3]) - (speed * speed) / 2;
    if (n === 5) break;
    const push = steepness * Math.max(speed - inwards, 0);
    const excess = gas.p - p - rho * (c + push) * (speed - inwards);
    speed = Math.min(Math.max(speed + excess / (gas.rho * speed + rho * (c + 2 * push)), 0), most);
  }
  gas.out = -speed;
  gas.along = 0;
  gas.isHeld = true;
}
