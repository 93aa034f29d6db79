import exportedSource from '../../shaders/common/exported-fields.wgsl?raw';
import { fractionName, TRANSPORTED_NAMES } from '../fields/table.js';
import { assemble } from '../gpu/assemble.js';
import type { GpuContext } from '../gpu/context.js';
import { layoutsIn, type Layout } from '../gpu/layout.js';
import { encode, type Bindings, type Dispatch, type Program } from '../gpu/program.js';
import type { Problem } from '../problem/problem.js';

/** The buffer that `Simulation.fieldsOnDevice` hands out. A solver makes one only when it is first asked to. */
export class FieldBuffer {
  private readonly choice: GPUBuffer;
  private readonly exported: GPUBuffer;
  private readonly layout: Layout;
  private readonly kernel: Promise<Dispatch>;

  /** `compile` is given exported-fields.wgsl and its buffers, and adds the scheme's kernel `exportFields`. */
  constructor(
    private readonly context: GpuContext,
    private readonly problem: Problem,
    compile: (source: string, buffers: Bindings) => Program,
  ) {
    const { grid, medium } = problem;
    const layoutOf = layoutsIn(assemble([exportedSource], { CONSTITUENTS: medium.constituents.length }));
    this.layout = layoutOf('Choice');
    this.choice = context.buffer('choice', this.layout.size);
    this.exported = context.buffer('exported fields', grid.count * layoutOf('ExportedCell').size);
    const program = compile(exportedSource, { choice: this.choice, exported: this.exported });
    this.kernel = program.kernel('exportFields', grid.count);
  }

  /** `chosen` names the eighth float of each cell: a mass fraction, or another transported field. */
  async fill(chosen: string | undefined, parity: number): Promise<GPUBuffer> {
    const { constituents, species, speciesShares } = this.problem.medium;
    const shares = speciesShares.find((_, k) => fractionName(species[k].id) === chosen);
    const values = {
      transported: TRANSPORTED_NAMES.map((name) => Number(name === chosen)),
      constituents: constituents.map(({ gasConstant }, k) => [gasConstant, shares?.[k] ?? 0]),
    };
    this.context.device.queue.writeBuffer(this.choice, 0, this.layout.pack(values));
    const kernel = await this.kernel;
    await this.context.send((pass) => {
      encode(pass, kernel, parity);
    });
    return this.exported;
  }
}
