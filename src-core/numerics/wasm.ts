/** A compiled kernel, and scratch space in its memory. */

interface Compiled {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  /** Aligned to 16 bytes. */
  firstFreeByte(): number;
}

/** Every JavaScript engine has this, but TypeScript declares it only with the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

const PAGE_BYTES = 65_536;

export interface Wasm<Functions> {
  functions: Functions;
  /** At least this many numbers. A view's `byteOffset` is its address. A later call may leave earlier views empty. */
  scratch(length: number): Float64Array;
}

export function instantiate<Functions>(binary: Uint8Array): Wasm<Functions> {
  const functions = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as Functions & Compiled;
  const { memory } = functions;
  const start = functions.firstFreeByte();
  let heap = new Float64Array(0);
  return {
    functions,
    scratch(length) {
      if (length <= heap.length) return heap;
      const missing = start + length * heap.BYTES_PER_ELEMENT - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
      return (heap = new Float64Array(memory.buffer, start));
    },
  };
}
