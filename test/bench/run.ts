/** `npm run bench` runs every benchmark, and `npm run bench -- NAME...` those named. It fails if a target is missed. */
const BENCHMARKS = {
  uf2: async () => (await import('./uf2.ts')).benchmarkUf2(),
  heom: async () => (await import('./heom.ts')).benchmarkHeom(),
  hops: async () => (await import('./hops.ts')).benchmarkHops(),
  kernels: async () => (await import('./memory-kernels.ts')).benchmarkMemoryKernels(),
  'low-rank': async () => (await import('./low-rank.ts')).benchmarkLowRank(),
  bloch: async () => (await import('./bloch.ts')).benchmarkBloch(),
  growth: async () => (await import('./growth.ts')).benchmarkGrowth(),
  command: async () => (await import('./command.ts')).benchmarkCommand(),
  cores: async () => (await import('./cores.ts')).benchmarkCores(),
  cluster: async () => (await import('./cluster.ts')).benchmarkCluster(),
  cumulant: async () => (await import('./cumulant.ts')).benchmarkCumulant(),
  aggregate: async () => (await import('./aggregate.ts')).benchmarkAggregate(),
  read: async () => (await import('./read.ts')).benchmarkReading(),
  fit: async () => (await import('./fit.ts')).benchmarkFit(),
  numerics: async () => (await import('./numerics.ts')).benchmarkNumerics(),
  window: async () => (await import('./window.ts')).benchmarkWindow(),
  project: async () => (await import('./project.ts')).benchmarkProject(),
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
for (const name of names) {
  if (!Object.hasOwn(BENCHMARKS, name))
    throw new Error(`There is no benchmark "${name}". There are ${Object.keys(BENCHMARKS).join(', ')}.`);
  if ((await BENCHMARKS[name]()) === false) process.exitCode = 1;
}
