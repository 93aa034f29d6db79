/** There is no WebGPU adapter to be had. */
export class NoAdapterError extends Error {
  override readonly name = 'NoAdapterError';
}

/** Dawn's own library does not load, so that no driver can help. */
export class LoadError extends NoAdapterError {
  constructor(
    /** What the machine lacks. */
    readonly lacking: 'glibc' | 'libstdc++' | 'macOS' | 'Visual C++' | 'build' | 'unknown',
    cause: string,
    readonly cure: string,
  ) {
    super(`no WebGPU adapter: ${cause}`);
  }
}
