// WebAssembly exists in every host, but TypeScript declares it only together with the DOM.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

export interface KernelMemory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): number;
}

const PAGE_BYTES = 65536;

/**
 * Compiles a `kernel.generated.ts` on first use. Chromium compiles synchronously only in workers,
 * so the window's own thread may import a method but must not run its transform.
 */
export function lazyKernel<Exports extends { memory: KernelMemory }>(bytes: Uint8Array): () => Exports {
  let exports: Exports | undefined;
  return () => (exports ??= new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports);
}

/** Grows the memory to at least `bytes`. Views made earlier become empty when it grows. */
export function reserve(memory: KernelMemory, bytes: number): ArrayBuffer {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
  return memory.buffer;
}
