// The exported kernels; `../signatures.ts` declares them for TypeScript.
// They keep no state and no static data, so any number of threads can run them on one memory.
export * from './elementwise';
export * from './product';
export * from './slices';
export * from './sparse';
