export const NO_WEBGPU =
  'This browser has no WebGPU, so the CPU engine is running, on a smaller mesh where need be. For full speed use a current Chrome, Edge, Safari or Firefox, with the page on https or localhost. On Linux, turn on chrome://flags/#enable-unsafe-webgpu and #enable-vulkan.';

/** Asks for a device with the largest buffers that the adapter allows. */
export async function findDevice(): Promise<GPUDevice | undefined> {
  try {
    const adapter = await navigator.gpu.requestAdapter({ powerPreference: 'high-performance' });
    if (!adapter) return undefined;
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    return await adapter.requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } });
  } catch {
    return undefined;
  }
}
