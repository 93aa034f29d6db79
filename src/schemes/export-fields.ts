import shownSource from '../../shaders/common/exported-fields.wgsl?raw';
import { assemble } from '../gpu/assemble.js';
import type { GpuContext } from '../gpu/context.js';
import { layoutsIn, type Layout } from '../gpu/layout.js';
import { encode, type Bindings, type Dispatch, type Program } from '../gpu/program.js';
import type { Problem } from '../problem/problem.js';
import { CARRIED_NAMES } from './solver.js';

/** The fields in a plain layout on the device, for drawing. Only a simulation that is drawn has one. */
export class FieldBuffer {
  private readonly choice: GPUBuffer;
  private readonly shown: GPUBuffer;
  private readonly layout: Layout;
  private readonly kernel: Promise<Dispatch>;

  /** `compile` is given shown.wgsl and its buffers, and adds a kernel named `show`. */
  constructor(
    private readonly context: GpuContext,
    private readonly problem: Problem,
    compile: (source: string, buffers: Bindings) => Program,
  ) {
    const layoutOf = layoutsIn(assemble([shownSource], { CONSTITUENTS: problem.medium.constituents.length }));
    this.layout = layoutOf('Choice');
    this.choice = context.buffer('choice', this.layout.size);
    this.shown = context.buffer('shown', problem.grid.count * layoutOf('Shown').size);
    this.kernel = compile(shownSource, { choice: this.choice, shown: this.shown }).kernel(
      'show',
      problem.grid.count,
    );
  }

  async fill(chosen: string | undefined, parity: number): Promise<GPUBuffer> {
    const { constituents, species, speciesShares } = this.problem.medium;
    const shares = speciesShares.find((_, k) => `Y_${species[k].id}` === chosen);
    const values = {
      extras: CARRIED_NAMES.map((name) => Number(name === chosen)),
      constituents: constituents.map(({ gasConstant }, k) => [gasConstant, shares?.[k] ?? 0]),
    };
    this.context.device.queue.writeBuffer(this.choice, 0, this.layout.pack(values));
    const kernel = await this.kernel;
    await this.context.send((pass) => {
      encode(pass, kernel, parity);
    });
    return this.shown;
  }
}
