// A model on the device: the buffers of shaders/implicit, and what the host writes into them.

import { range } from 'd3-array';
import axesSource from '../../../../shaders/common/axes.wgsl?raw';
import inflowSource from '../../../../shaders/common/inflow.wgsl?raw';
import layoutSource from '../../../../shaders/implicit/layouts.wgsl?raw';
import transportSource from '../../../../shaders/thermo/transport.wgsl?raw';
import { tuningFor } from '../../../gpu/adapter.js';
import { assemble } from '../../../gpu/assemble.js';
import type { GpuContext } from '../../../gpu/context.js';
import { layoutsIn, NO_CELL, type Layout, type Value } from '../../../gpu/layout.js';
import { WORKGROUP } from '../../../gpu/program.js';
import { TABLE } from '../../../thermo/transport.js';
import { packInflow } from '../../physics/inflow.js';
import type { Patch } from '../chamber.js';
import { FINDINGS, LOWEST_RUNG, MOST_PLANS, type Plan } from '../engine.js';
import { hierarchyOf, stretchClass, type Level } from '../hierarchy.js';
import type { Model } from '../model.js';

export const PATCH_KINDS = { NO_SLIP: 0, SLIP: 1, OUTFLOW: 2, INFLOW: 3 };
const MOST_LEVELS = 96;

export function sizeConstants(constituents: number): Record<string, number> {
  return {
    CONSTITUENTS: constituents,
    FINDINGS: FINDINGS.length,
    MOST_PLANS,
    MOST_LEVELS,
    TABLE_NODES: TABLE.nodes,
  };
}

export function implicitLayouts(constituents: number): (name: string) => Layout {
  return layoutsIn(
    assemble([axesSource, inflowSource, layoutSource, transportSource], sizeConstants(constituents)),
  );
}

const sizeOf = ({ cells }: Level): number => cells[0] * cells[1];

export class Buffers {
  readonly layoutOf: (name: string) => Layout;
  /** The cells that one invocation takes. There are never more workgroups than one can add up quickly. */
  readonly span: number;
  readonly probes: number;
  /** The states before the three meshes: one for each finding, and one for each probe of each plan. */
  readonly firstState: number;
  readonly named: Record<
    | 'settings'
    | 'control'
    | 'transport'
    | 'hierarchy'
    | 'shapes'
    | 'tables'
    | 'patches'
    | 'states'
    | 'cells'
    | 'unknowns'
    | 'nodes'
    | 'tallies'
    | 'schedule'
    | 'probes'
    | 'records',
    GPUBuffer
  >;
  /** The cells of each level that has dispatches of its own, and then of the first that does not. */
  largeLevels: number[] = [];
  /** The most levels that any stretch of the run has. */
  readonly deepest: number;
  readonly hasLargeLevels: boolean;
  private kind = NaN;

  constructor(
    private readonly context: GpuContext,
    private readonly model: Model,
    readonly shape = tuningFor(context.device.adapterInfo).kernelShape,
  ) {
    const { count } = model.problem.grid;
    const layoutOf = (this.layoutOf = implicitLayouts(model.constituents));
    this.span = Math.max(shape.span, Math.ceil(count / 2 ** 16));
    this.probes = model.problem.probes.length;
    this.firstState = FINDINGS.length + MOST_PLANS * this.probes;
    const array = (name: string, length: number): GPUBuffer =>
      context.buffer(name, length * layoutOf(name).size);
    const filled = (name: string, value: Value): GPUBuffer =>
      context.buffer(name, layoutOf(name).pack(value));
    const { patches } = model.chamber;
    const [tightest, widest] = (model.problem.stroke?.range ?? [1, 1]).map(stretchClass);
    const hierarchies = range(tightest, widest + 1).map((kind) => hierarchyOf(model.chamber.mesh, kind));
    const most = (size: (levels: Level[]) => number): number => Math.max(...hierarchies.map(size));
    this.deepest = most(({ length }) => length);
    this.hasLargeLevels = count > shape.smallLevel;
    this.named = {
      settings: filled('Settings', this.settings()),
      control: filled('Control', {
        current: 1,
        watch: 2 ** FINDINGS.length - 1,
        rung: LOWEST_RUNG,
        firstCapacity: 1,
      }),
      transport: filled('TransportTables', this.transportTables()),
      hierarchy: array('Hierarchy', 1),
      shapes: context.buffer('shapes', this.shapes()),
      tables: context.buffer('tables', 4 * most((levels) => packLevels(levels).tables.length)),
      patches: context.buffer(
        'patches',
        layoutOf('Patch').packEach(patches.length, (k) => patchValue(patches[k])),
      ),
      states: array('State', this.firstState + 3 * count),
      cells: array('Cell', count),
      unknowns: array('Unknown', count),
      nodes: array(
        'Node',
        most((levels) => levels.reduce((sum, level) => sum + sizeOf(level), 0)),
      ),
      tallies: array('Tally', 1 + this.workgroups(count)),
      schedule: array('Schedule', 1),
      probes: context.buffer('probes', 4 * MOST_PLANS * this.probes),
      records: array('Record', MOST_PLANS),
    };
    const { queue } = context.device;
    queue.writeBuffer(
      this.named.tallies,
      0,
      Uint32Array.from(FINDINGS, () => NO_CELL),
    );
    queue.writeBuffer(
      this.named.states,
      this.firstState * layoutOf('State').size,
      Float32Array.from(model.initial),
    );
  }

  workgroups(cells: number): number {
    return Math.ceil(cells / (this.span * WORKGROUP));
  }

  /** Writes some plans, and the multigrid that suits them. */
  schedule(plans: readonly Plan[]): void {
    const { queue } = this.context.device;
    const kind = stretchClass(plans[0].stretch);
    if (kind !== this.kind) {
      this.kind = kind;
      const levels = hierarchyOf(this.model.chamber.mesh, kind);
      const small = levels.findIndex((level) => sizeOf(level) <= this.shape.smallLevel);
      const { tables, entries } = packLevels(levels);
      this.largeLevels = levels.slice(0, small + 1).map(sizeOf);
      queue.writeBuffer(this.named.tables, 0, Uint32Array.from(tables));
      queue.writeBuffer(
        this.named.hierarchy,
        0,
        this.layoutOf('Hierarchy').pack({ count: levels.length, firstSmall: small, levels: entries }),
      );
    }
    const values = plans.map(
      ({ dt, stretch, nextStretch, change, pistonSpeed, pistonKick, heat, rungs, inflows }) => ({
        ...{ dt, stretch, nextStretch, change, pistonSpeed, pistonKick, heat, rungs },
        inflows: inflows.map((knot) => (knot ? packInflow(knot, this.model.problem.medium) : {})),
      }),
    );
    queue.writeBuffer(
      this.named.schedule,
      0,
      this.layoutOf('Schedule').pack({ count: plans.length, plans: values }),
    );
    queue.writeBuffer(this.named.probes, 0, Uint32Array.from(plans.flatMap(({ probes }) => probes)));
    // The phase and the index.
    queue.writeBuffer(this.named.control, 0, new Uint32Array(2));
  }

  private settings(): Value {
    const { problem, scheme, stops, gravity, swept } = this.model;
    const { grid, medium } = problem;
    const { schmidt, cmu, c1, c2, c3 } = scheme.transport;
    const { tolerance, passes, cfl } = scheme;
    const hoops = grid.axisymmetric && grid.isActive(1);
    return {
      cells: grid.cells,
      count: grid.count,
      span: this.span,
      workgroups: this.workgroups(grid.count),
      firstState: this.firstState,
      probes: this.probes,
      innerRadius: grid.axisymmetric ? grid.bounds[1][0] : 1,
      rowHeight: grid.axisymmetric ? grid.spacing[1] : 0,
      conducts: Number(this.model.conducts),
      zero: 0,
      hoops: Number(hoops),
      onAxis: Number(hoops && grid.bounds[1][0] === 0),
      zeros: medium.constituents.map(({ energyZero }) => [energyZero - medium.constituents[0].energyZero]),
      ...{ stops, gravity, swept, tolerance, passes, cfl, schmidt, cmu, c1, c2, c3 },
    };
  }

  private transportTables(): Value {
    const { transport } = this.model;
    if (!transport) return {};
    return {
      first: TABLE.first,
      step: TABLE.step,
      fixed: [transport.fixed.viscosity ?? 0, transport.fixed.conductivity ?? 0],
      entries: transport.tables.flatMap((table, k) =>
        table.map((entry) => [...entry, transport.molarMasses[k]]),
      ),
    };
  }

  /** One more than there are cells, to end the last one's patches. */
  private shapes(): ArrayBuffer {
    const { grid, volume, area, width, weights, faceSweep, wallSweep, pistonWeight, firstPatch } =
      this.model.chamber;
    const columns: Record<string, readonly ArrayLike<number>[]> = {
      weights,
      volume,
      northArea: area[1],
      widthX: width[0],
      eastArea: [area[0][0]],
      widthY: [width[1][0]],
      faceSweep: [faceSweep],
      wallSweep: [wallSweep],
      pistonWeight: [pistonWeight],
    };
    const layout = this.layoutOf('Shape');
    const stride = layout.size / 4;
    const floats = new Float32Array(stride * (grid.count + 1));
    for (const [name, parts] of Object.entries(columns)) {
      for (const [n, values] of parts.entries()) {
        const offset = layout.offsetOf(name) / 4 + n;
        for (let cell = 0; cell < grid.count; cell++) floats[offset + cell * stride] = values[cell];
      }
    }
    const integers = new Uint32Array(floats.buffer, layout.offsetOf('firstPatch'));
    for (const [cell, first] of firstPatch.entries()) integers[cell * stride] = first;
    return floats.buffer;
  }
}

function patchValue({ area, normal, radius, moves, surface, inflow }: Patch): Value {
  const { NO_SLIP, SLIP, OUTFLOW, INFLOW } = PATCH_KINDS;
  const open = inflow === undefined ? OUTFLOW : INFLOW + inflow;
  const { u = 0, v = 0, swirl = 0, T = 0, slip = false } = surface ?? {};
  return {
    area,
    normal,
    radius,
    moves: Number(moves),
    motion: [u, v, swirl],
    T,
    kind: surface ? (slip ? SLIP : NO_SLIP) : open,
  };
}

function packLevels(levels: Level[]): { tables: number[]; entries: Value[] } {
  const tables = [0];
  const append = (values: Iterable<number>): number => {
    const first = tables.length;
    for (const value of values) tables.push(value);
    return first;
  };
  let nodes = 0;
  const entries = levels.map((level) => {
    const firstNode = nodes;
    nodes += sizeOf(level);
    return {
      cells: level.cells,
      firstNode,
      children: level.axes.map(({ children }) => append(children)),
      scales: level.axes.map(({ scales }) => append(new Uint32Array(Float32Array.from(scales).buffer))),
      parents: level.axes.map(({ parents }) => append(parents)),
    };
  });
  return { tables, entries };
}
