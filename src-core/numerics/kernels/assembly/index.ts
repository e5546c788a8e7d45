// The exported kernels; `../signatures.ts` declares them for TypeScript.
// They keep no state and no static data, so any number of threads can run them on one memory.
export * from './blocks';
export * from './elementwise';
export * from './hermitian';
export * from './product';
export * from './pure-states';
export * from './rank-one';
export * from './real-product';
export * from './rotations';
export { opaqueOne } from './simd';
export * from './slices';
export * from './sparse';
export * from './three-products';
