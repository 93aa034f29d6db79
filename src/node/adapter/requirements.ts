// What the binaries in the package `webgpu` need of a machine. docs/adapters.md states the same.

import { release } from 'node:os';
import { messageOf } from '../../format.js';
import { LoadError } from './errors.js';
import { cachedLibstdcxx, preloading } from './libstdcxx.js';

const BUILDS = /^(darwin|linux|win32)-(x64|arm64)$/;
const LEAST_GLIBC = '2.34';
/** The kernel of macOS 15. */
const LEAST_DARWIN = 24;
const BROWSER =
  'The workbench ("covolume serve") does not need Dawn: it reaches the GPU through a browser that has WebGPU.';

export interface Machine {
  platform: string;
  arch: string;
  kernel: string;
  /** None where the C library is another, such as musl. */
  glibc?: string;
}

export function thisMachine(): Machine {
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const { platform, arch } = process;
  return { platform, arch, kernel: release(), glibc: header.glibcVersionRuntime };
}

function libstdcxxCure(): string {
  const cached = cachedLibstdcxx();
  return cached
    ? `The command loads the newer one in the cache by itself. A program of your own must start with ${preloading(cached).join('=')} in its environment.`
    : `"covolume devices --install" puts a newer one into a cache folder, with micromamba, mamba or conda and with no need of root.
Or put that of GCC 12 or newer on LD_LIBRARY_PATH, as loading a cluster's module of GCC does.`;
}

/** The cause and the cure of an error from loading Dawn. */
export function explainLoad(error: unknown, { platform, arch, kernel, glibc }: Machine): LoadError {
  const words = messageOf(error).split('\n')[0];
  if (!BUILDS.test(`${platform}-${arch}`))
    return new LoadError(
      'build',
      `Dawn has no build for ${platform} on ${arch}`,
      `It needs Linux, macOS or Windows, and a Node for x64 or arm64.\n${BROWSER}`,
    );
  // The loader names only the first thing that it misses, and a newer libstdc++ cannot make up for an old glibc.
  if (platform === 'linux' && (glibc ?? '0').localeCompare(LEAST_GLIBC, 'en', { numeric: true }) < 0)
    return new LoadError(
      'glibc',
      `Dawn needs glibc ${LEAST_GLIBC} or newer, and this machine has ${glibc ?? 'another C library'}`,
      `No driver or added library can help. Run covolume in a container of a newer Linux, such as Debian 12 or Ubuntu 22.04, that is given the GPU and its Vulkan driver.\n${BROWSER}`,
    );
  if (/\b(GLIBCXX|CXXABI)_[\d.]+/.test(words))
    return new LoadError(
      'libstdc++',
      `Dawn needs the libstdc++ of GCC 12 or newer, and this machine's is older (${words.replace(/ \(required by .*/, '')})`,
      libstdcxxCure(),
    );
  if (platform === 'darwin' && parseInt(kernel) < LEAST_DARWIN)
    return new LoadError(
      'macOS',
      'Dawn needs macOS 15 or newer, and this is an older one',
      `Upgrade macOS.\n${BROWSER}`,
    );
  // Windows does not say which library it misses, and says the rest in the user's language. Those of the C++ runtime
  // are the only ones that Dawn imports and that Windows does not come with.
  if (platform === 'win32' && error instanceof Error && 'code' in error && error.code === 'ERR_DLOPEN_FAILED')
    return new LoadError(
      'Visual C++',
      `Dawn does not load, most likely because the Visual C++ runtime is missing or too old (${words.trim()})`,
      `Install the latest Microsoft Visual C++ Redistributable for ${arch}, from https://learn.microsoft.com/cpp/windows/latest-supported-vc-redist`,
    );
  return new LoadError(
    'unknown',
    `Dawn does not load here (${words})`,
    `No driver can help. Install covolume's packages again${platform === 'darwin' ? ', or upgrade to macOS 26, for which Dawn is built' : ''}.\n${BROWSER}`,
  );
}
