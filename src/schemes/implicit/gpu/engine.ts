import axesSource from '../../../../shaders/common/axes.wgsl?raw';
import inflowSource from '../../../../shaders/common/inflow.wgsl?raw';
import patchSource from '../../../../shaders/implicit/boundary-faces.wgsl?raw';
import geometrySource from '../../../../shaders/implicit/geometry.wgsl?raw';
import bindingSource from '../../../../shaders/implicit/kernels/bindings.wgsl?raw';
import steerSource from '../../../../shaders/implicit/kernels/control.wgsl?raw';
import diffusionSource from '../../../../shaders/implicit/kernels/diffusion.wgsl?raw';
import energySource from '../../../../shaders/implicit/kernels/energy.wgsl?raw';
import exportSource from '../../../../shaders/implicit/kernels/export-fields.wgsl?raw';
import multigridSource from '../../../../shaders/implicit/kernels/multigrid.wgsl?raw';
import pressureSource from '../../../../shaders/implicit/kernels/pressure.wgsl?raw';
import surveySource from '../../../../shaders/implicit/kernels/properties.wgsl?raw';
import rezoneSource from '../../../../shaders/implicit/kernels/rezone.wgsl?raw';
import temperatureSource from '../../../../shaders/implicit/kernels/temperature.wgsl?raw';
import layoutSource from '../../../../shaders/implicit/layouts.wgsl?raw';
import momentumSource from '../../../../shaders/implicit/momentum.wgsl?raw';
import tallySource from '../../../../shaders/implicit/reductions.wgsl?raw';
import speciesSource from '../../../../shaders/implicit/species.wgsl?raw';
import turbulenceSource from '../../../../shaders/implicit/turbulence.wgsl?raw';
import transportSource from '../../../../shaders/thermo/transport.wgsl?raw';
import type { KernelShape } from '../../../gpu/adapter.js';
import { GpuContext } from '../../../gpu/context.js';
import { NO_CELL } from '../../../gpu/layout.js';
import { encode, Program, WORKGROUP, type Bindings, type Dispatch } from '../../../gpu/program.js';
import { uploadResources } from '../../../thermo/shader.js';
import { FieldBuffer } from '../../export-fields.js';
import * as numbers from '../constants.js';
import {
  FINDINGS,
  HANDED_ON,
  MOST_PLANS,
  OVERSTEPPED,
  type Engine,
  type HandedOn,
  type Outcome,
  type Plan,
} from '../engine.js';
import type { Model } from '../model.js';
import { Buffers, PATCH_KINDS, sizeConstants } from './buffers.js';
import { PHASES, steerCue, stepScript, type Budget, type Cue, type Part } from './dispatch-list.js';

const CELL_FILES = [
  axesSource,
  inflowSource,
  layoutSource,
  transportSource,
  tallySource,
  bindingSource,
  geometrySource,
  patchSource,
  surveySource,
  diffusionSource,
  speciesSource,
  momentumSource,
  temperatureSource,
  pressureSource,
  multigridSource,
  energySource,
  turbulenceSource,
  rezoneSource,
];

const FIRST_BUDGET: Budget = { species: 2, passes: [{ diffusion: 2, pressure: 3 }], eddies: 2, subcycles: 2 };
/** Between two readbacks. */
const MOST_DISPATCHES = 8000;
const MOST_TURNS = 64;

interface StepRecord extends Omit<Outcome, 'rejected' | 'unconverged' | 'findings' | 'samples'> {
  rejected: number;
  unconverged: number;
  findings: number[];
  mostPressure: number[];
  mostDiffusion: number[];
  mostSpecies: number;
  mostEddies: number;
}

/** Enough for any of some steps. */
function budgetFor(records: readonly StepRecord[]): Budget {
  const most = (value: (record: StepRecord) => number): number =>
    Math.min(Math.max(1, ...records.map(value)), MOST_TURNS);
  return {
    species: most(({ mostSpecies }) => mostSpecies),
    passes: Array.from(
      {
        length: Math.min(
          most(({ passes }) => passes),
          MOST_TURNS / 8,
        ),
      },
      (_, n) => ({
        diffusion: most(({ mostDiffusion }) => mostDiffusion[Math.min(n, 3)]),
        pressure: most(({ mostPressure }) => mostPressure[Math.min(n, 3)]),
      }),
    ),
    eddies: most(({ mostEddies }) => mostEddies),
    subcycles: most(({ subcycles }) => subcycles),
  };
}

/** The implicit scheme on a device. Several steps go in one submit, and only their records come back. */
export class GpuImplicit implements Engine {
  /** What decides the speed on a hardware GPU. */
  readonly traffic = { dispatches: 0, readbacks: 0 };
  /** Set this, and each part of a step is submitted alone, and its seconds are added here. */
  profile: Partial<Record<Part, number>> | undefined;
  private budget = FIRST_BUDGET;
  private current = 1;
  private fields: FieldBuffer | undefined;

  private constructor(
    private readonly context: GpuContext,
    private readonly model: Model,
    private readonly buffers: Buffers,
    private readonly kernels: Record<string, Dispatch>,
    private readonly compileExport: (source: string, buffers: Bindings) => Program,
  ) {}

  static create(device: GPUDevice, model: Model, shape?: KernelShape): Promise<GpuImplicit> {
    const context = new GpuContext(device);
    return context
      .guard(async () => {
        const buffers = new Buffers(context, model, shape);
        const { named, layoutOf } = buffers;
        const gas = model.problem.medium.shader();
        const constants = {
          ...gas.constants,
          ...numbers,
          ...sizeConstants(model.constituents),
          ...PATCH_KINDS,
          ...Object.fromEntries(PHASES.map((name, k) => [name, `${k}u` as const])),
          OVERSTEPPED,
          NO_CELL,
          TRANSPORT: model.transport !== undefined,
          TURBULENT: model.isTurbulent,
        };
        const shared = { ...named, ...uploadResources(context, gas) };
        const sets = Array.from(
          { length: Math.max(PHASES.length, buffers.deepest) },
          (_, stage): Bindings => ({
            ...shared,
            stage: context.buffer('stage', Uint32Array.of(stage, 0, 0, 0).buffer),
          }),
        );
        const cells = new Program(device, 'implicit', [...gas.files, ...CELL_FILES], constants, sets);
        const steering = new Program(
          device,
          'steering',
          [axesSource, inflowSource, layoutSource, tallySource, steerSource],
          constants,
          sets,
        );
        const levels = Array<number>(buffers.hasLargeLevels ? 2 : 1).fill(0);
        const names = new Set(stepScript(model, levels, FIRST_BUDGET).map(({ kernel }) => kernel));
        const kernels = await Promise.all(
          [...names].map(
            async (name) => [name, await (name === 'steer' ? steering : cells).kernel(name, 1)] as const,
          ),
        );
        const state = layoutOf('State').size;
        const window = Math.min(Math.ceil(model.problem.grid.count / 4), 2 ** 15);
        context.reserveReadback(
          Math.max(window * state, 16 + named.records.size + buffers.firstState * state),
        );
        const compileExport = (source: string, own: Bindings): Program =>
          new Program(
            device,
            'exportFields',
            [...gas.files, axesSource, inflowSource, layoutSource, source, exportSource],
            constants,
            [{ ...shared, ...own, hosts: context.buffer('hosts', model.chamber.hosts.slice().buffer) }],
          );
        return new GpuImplicit(context, model, buffers, Object.fromEntries(kernels), compileExport);
      })
      .catch((error: unknown) => {
        context.destroy();
        throw error;
      });
  }

  get memory(): number {
    return this.context.memory;
  }

  async run(plans: readonly Plan[]): Promise<Outcome[]> {
    const { buffers, model } = this;
    const { layoutOf, named } = buffers;
    const layout = layoutOf('Record');
    buffers.schedule(plans);
    let [done, stalls] = [0, 0];
    for (let cues = [steerCue('properties', 'READY')]; ; cues = []) {
      const script = stepScript(model, buffers.largeLevels, this.budget);
      // A step that needs far more than the budget goes on in the turns of the steps after it.
      const steps = (plans.length - done) * 2 ** stalls;
      for (let n = 0; n < steps && (n === 0 || cues.length + script.length < MOST_DISPATCHES); n++)
        cues = cues.concat(script);
      const data = await this.submit(cues);
      const [phase, index, current] = new Uint32Array(data, 0, 3);
      const records = Array.from(
        { length: index },
        (_, k) => layout.unpack(data, 16 + k * layout.size) as StepRecord,
      );
      const taken = records.slice(done).filter(({ rejected, passes }) => !rejected && passes > 0);
      if (taken.length > 0) this.budget = budgetFor(taken.slice(-MOST_PLANS / 4));
      stalls = index > done ? 0 : Math.min(stalls + 1, 10);
      done = index;
      if (PHASES[phase] !== 'HALTED') continue;
      this.current = current;
      const states = new Float32Array(data, 16 + named.records.size);
      return records.map((record, k) => this.outcomeOf(record, k, states));
    }
  }

  read(): Promise<Float32Array> {
    return this.context.floats(this.buffers.named.states, this.model.initial.length, this.currentOffset());
  }

  async handedOn(): Promise<HandedOn> {
    const { layoutOf, named } = this.buffers;
    const control = await this.context.floats(named.control, named.control.size / 4);
    const { mass, firstCapacity, p0, meanExcess, rung } = layoutOf('Control').unpack(
      control.buffer,
    ) as HandedOn;
    return { mass, firstCapacity, p0, meanExcess, rung };
  }

  restore(states: Float64Array, handedOn: HandedOn): void {
    const { layoutOf, named } = this.buffers;
    const { queue } = this.context.device;
    const layout = layoutOf('Control');
    const packed = layout.pack(handedOn);
    for (const name of HANDED_ON)
      queue.writeBuffer(named.control, layout.offsetOf(name), packed, layout.offsetOf(name), 4);
    queue.writeBuffer(named.states, this.currentOffset(), Float32Array.from(states));
  }

  exportFields(chosen: string | undefined): Promise<GPUBuffer> {
    this.fields ??= new FieldBuffer(this.context, this.model.problem, this.compileExport);
    return this.fields.fill(chosen, 0);
  }

  destroy(): void {
    this.context.destroy();
  }

  /** Where the last good states begin, in bytes. */
  private currentOffset(): number {
    const { model } = this;
    return 4 * model.stride * (this.buffers.firstState + this.current * model.problem.grid.count);
  }

  private outcomeOf(record: StepRecord, index: number, states: Float32Array): Outcome {
    const { stride } = this.model;
    const { probes } = this.buffers;
    const stateAt = (slot: number): Float32Array => states.subarray(slot * stride, (slot + 1) * stride);
    return {
      ...record,
      rejected: record.rejected > 0,
      unconverged: record.unconverged > 0,
      findings: record.findings.flatMap((cell, k) =>
        cell === NO_CELL ? [] : [{ condition: FINDINGS[k], cell, state: stateAt(k) }],
      ),
      samples: Array.from({ length: probes }, (_, k) => stateAt(FINDINGS.length + index * probes + k)),
    };
  }

  /** Gives back the first 16 bytes of the control, the records, and the states that are for the host. */
  private async submit(cues: readonly Cue[]): Promise<ArrayBuffer> {
    const { context, buffers, profile } = this;
    const { control, records, states } = buffers.named;
    const reads = [
      [control, 16],
      [records, records.size],
      [states, 4 * this.model.stride * buffers.firstState],
    ] as const;
    const recording = (some: readonly Cue[]) => (pass: GPUComputePassEncoder) => {
      for (const { kernel, stage, cells = 1 } of some)
        encode(pass, { ...this.kernels[kernel], invocations: WORKGROUP * buffers.workgroups(cells) }, stage);
    };
    const send = async (some: readonly Cue[]): Promise<ArrayBuffer> => {
      let [first, work] = [0, 0];
      for (const [k, { cells = 1 }] of some.entries()) {
        if ((work += cells) <= buffers.shape.mostWork) continue;
        await context.send(recording(some.slice(first, k)));
        [first, work] = [k, cells];
      }
      return context.run(recording(some.slice(first)), reads);
    };
    this.traffic.dispatches += cues.length;
    this.traffic.readbacks++;
    if (!profile) return send(cues);
    for (let [first, end] = [0, 0]; first < cues.length; first = end) {
      const { part } = cues[first];
      while (cues.at(end)?.part === part) end++;
      const began = performance.now();
      await send(cues.slice(first, end));
      profile[part] = (profile[part] ?? 0) + (performance.now() - began) / 1000;
    }
    return send([]);
  }
}
