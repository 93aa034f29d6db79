// What a gas model hands to the GPU engines. shaders/thermo/state.wgsl lists the functions that its shader must define.

import stateSource from '../../shaders/thermo/state.wgsl?raw';
import { assemble, type Constants } from '../gpu/assemble.js';
import type { GpuContext } from '../gpu/context.js';
import { layoutsIn, type Value } from '../gpu/layout.js';
import type { Bindings } from '../gpu/program.js';
import { BIT } from './conditions.js';

/**
 * Data that a gas shader reads, under the name of its WGSL variable. None may take a storage binding, because the
 * schemes need all eight. A table too large for a uniform therefore belongs in a texture.
 */
export interface Resource {
  name: string;
  uniform: ArrayBuffer;
}

export interface GasShader {
  files: string[];
  constants: Constants;
  resources: Resource[];
}

/** Completes a model's own shader with the file and the constants that all share. `values` fill its `struct Gas`. */
export function gasShader(
  source: string,
  own: Constants & { CONSTITUENTS: number; REAL_GAS: boolean },
  values: Value,
): GasShader {
  const files = [stateSource, source];
  const constants = { ...BIT, ...own };
  const uniform = layoutsIn(assemble(files, constants))('Gas').pack(values);
  return { files, constants, resources: [{ name: 'gas', uniform }] };
}

/** Puts a shader's resources on the device. An engine binds whatever this gives, without knowing what it holds. */
export function uploadResources(context: GpuContext, { resources }: GasShader): Bindings {
  return Object.fromEntries(resources.map(({ name, uniform }) => [name, context.buffer(name, uniform)]));
}
