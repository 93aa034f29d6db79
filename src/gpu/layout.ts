import { ArrayInfo, StructInfo, WgslReflect, type TypeInfo } from 'wgsl_reflect';

/** The u32 that stands for no cell. It is above every index, so `atomicMin` replaces it with any. */
export const NO_CELL = 0xffffffff;

/** A scalar, a vector or array as a list, or a struct. */
export type Value = number | readonly Value[] | { readonly [member: string]: Value | undefined };

interface Codec {
  write(view: DataView, at: number, value: Value): void;
  read(view: DataView, at: number): Value;
}

const SCALARS: Record<string, Codec> = {
  f: {
    write: (view, at, value) => {
      view.setFloat32(at, value as number, true);
    },
    read: (view, at) => view.getFloat32(at, true),
  },
  i: {
    write: (view, at, value) => {
      view.setInt32(at, value as number, true);
    },
    read: (view, at) => view.getInt32(at, true),
  },
  u: {
    write: (view, at, value) => {
      view.setUint32(at, value as number, true);
    },
    read: (view, at) => view.getUint32(at, true),
  },
};

function listCodec(item: Codec, length: number, stride: number): Codec {
  return {
    write(view, at, value) {
      const items = value as readonly Value[];
      if (items.length > length) throw new Error(`${items.length} values do not fit in ${length} places`);
      for (let k = 0; k < items.length; k++) item.write(view, at + k * stride, items[k]);
    },
    read: (view, at) => Array.from({ length }, (_, k) => item.read(view, at + k * stride)),
  };
}

function codecOf(type: TypeInfo): Codec {
  if (type instanceof StructInfo) {
    const members = new Map(
      type.members.map((member) => [member.name, { ...codecOf(member.type), offset: member.offset }]),
    );
    return {
      write(view, at, value) {
        for (const [name, item] of Object.entries(value as Record<string, Value>)) {
          const member = members.get(name);
          if (!member) throw new Error(`struct ${type.name} has no member ${name}`);
          member.write(view, at + member.offset, item);
        }
      },
      read: (view, at) =>
        Object.fromEntries(
          [...members].map(([name, member]) => [name, member.read(view, at + member.offset)]),
        ),
    };
  }
  if (type instanceof ArrayInfo) return listCodec(codecOf(type.format), type.count, type.stride);
  const [, length, kind] = /^(?:vec(\d)|atomic<)?([fiu])/.exec(type.getTypeName()) ?? [];
  return length ? listCodec(SCALARS[kind], Number(length), 4) : SCALARS[kind];
}

/** The bytes of a WGSL struct, as its source lays them out. So a layout is written only there. */
export class Layout {
  readonly size: number;
  private readonly codec: Codec;

  constructor(private readonly type: StructInfo) {
    this.size = type.size;
    this.codec = codecOf(type);
  }

  offsetOf(name: string): number {
    const member = this.type.members.find((candidate) => candidate.name === name);
    if (!member) throw new Error(`struct ${this.type.name} has no member ${name}`);
    return member.offset;
  }

  /** Members that are left out are zero. */
  pack(value: Value): ArrayBuffer {
    return this.packEach(1, () => value);
  }

  packEach(count: number, valueAt: (index: number) => Value): ArrayBuffer {
    const view = new DataView(new ArrayBuffer(count * this.size));
    for (let k = 0; k < count; k++) this.codec.write(view, k * this.size, valueAt(k));
    return view.buffer;
  }

  unpack(buffer: ArrayBuffer, offset = 0): unknown {
    return this.codec.read(new DataView(buffer), offset);
  }
}

/** Finds the structs of some WGSL by name. The source is parsed when the first is asked for. */
export function layoutsIn(source: string): (name: string) => Layout {
  let layouts: Map<string, Layout> | undefined;
  return (name) => {
    layouts ??= new Map(new WgslReflect(source).structs.map((type) => [type.name, new Layout(type)]));
    const layout = layouts.get(name);
    if (!layout) throw new Error(`there is no struct ${name}`);
    return layout;
  };
}
