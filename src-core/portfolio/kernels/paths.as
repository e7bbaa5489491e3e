// AssemblyScript: the book's simulation on WebAssembly SIMD. scripts/build-kernel.js compiles it, kernel.ts loads it,
// and test/book/kernels.test.ts checks each function against a plain twin.
export * from './algebra';
export * from './draws';
export * from './dynamics';
export * from './netting';
export * from './tables';

/** Where the caller may put its rows. */
export function firstFreeByte(): usize {
  return (__heap_base + 63) & ~63;
}
