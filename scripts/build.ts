/** Builds everything into dist/: kernels, library, command line, workers, Electron's scripts and the window. */
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build as bundle, type BuildOptions } from 'esbuild';
import { build as buildPage } from 'vite';
import { buildKernels } from './build-kernels.ts';
import { noticesFor } from './licenses.ts';
import { CLI_PATH, commandScript, ROOT } from './paths.ts';

const SHARED: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  target: 'es2022',
  // Several packages have a CommonJS build that cannot be bundled or shaken.
  mainFields: ['module', 'main'],
  external: ['electron', 'better-sqlite3'],
  minifySyntax: true,
  minifyWhitespace: true,
  logLevel: 'warning',
};

/** Lets bundled CommonJS packages reach Node's own modules from an ES module. */
const REQUIRE_BANNER = `import { createRequire as makeRequire } from 'node:module';
const require = makeRequire(import.meta.url);`;

const COMMON_JS: BuildOptions = { format: 'cjs', outExtension: { '.js': '.cjs' } };

const BUNDLES: readonly BuildOptions[] = [
  {
    entryPoints: ['src-core/index.ts'],
    outdir: 'dist/library',
    format: 'esm',
    platform: 'neutral',
    splitting: true,
  },
  {
    entryPoints: { rephase: 'src-main/cli/main.ts' },
    outdir: 'dist/cli',
    format: 'esm',
    splitting: true,
    banner: { js: REQUIRE_BANNER },
  },
  {
    ...COMMON_JS,
    entryPoints: ['src-main/jobs/worker.ts', 'src-main/jobs/watchdog.ts', 'src-main/jobs/team-thread.ts'],
    outdir: 'dist/workers',
  },
  { ...COMMON_JS, entryPoints: ['src-main/cluster/engine.ts'], outdir: 'dist/workers' },
  {
    ...COMMON_JS,
    entryPoints: ['src-main/electron/main.ts', 'src-main/electron/preload.ts'],
    outdir: 'dist/electron',
  },
];

/** Only emits; `npm run typecheck` checks. */
function writeDeclarations(): void {
  const project = join(ROOT, 'scripts', 'tsconfig.library.json');
  execFileSync(process.execPath, [commandScript('typescript', 'tsc'), '--project', project], {
    stdio: 'inherit',
  });
}

async function buildWindow(): Promise<void> {
  await buildPage({
    configFile: false,
    root: join(ROOT, 'src-renderer'),
    base: './',
    logLevel: 'warn',
    // Only module workers can load a part, such as the HDF5 library, when it is first needed.
    worker: { format: 'es' },
    build: {
      outDir: join(ROOT, 'dist', 'renderer'),
      emptyOutDir: true,
      target: 'es2022',
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      // The window loads from the local disk, so one chunk is the quickest.
      // The largest is the HDF5 library, which is loaded only for such a file.
      chunkSizeWarningLimit: 5000,
      // "use client" in React libraries means nothing here.
      rolldownOptions: {
        onwarn: (warning, warn) => warning.code !== 'MODULE_LEVEL_DIRECTIVE' && warn(warning),
      },
      license: { fileName: 'third-party-licenses.md' },
    },
  });
}

rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
await buildKernels();
const [bundles] = await Promise.all([
  Promise.all(BUNDLES.map((options) => bundle({ ...SHARED, ...options, metafile: true }))),
  buildWindow(),
]);
// Vite lists the packages of the page, but not those of its workers, which the command line has too.
const notices = noticesFor(bundles.map(({ metafile }) => metafile));
writeFileSync(join(ROOT, 'dist/workers/third-party-licenses.md'), notices);
writeDeclarations();
// The schema's modules reach the kernels, so they can be loaded only now.
const { studyJsonSchema } = await import('./json-schema.ts');
writeFileSync(join(ROOT, 'dist/study.schema.json'), JSON.stringify(studyJsonSchema()));
chmodSync(CLI_PATH, 0o755);
