import { fileURLToPath } from 'node:url';

// Relative to dist/cli, where this module is bundled.
export const WORKER_ENTRY = fileURLToPath(new URL('../workers/worker.cjs', import.meta.url));
export const WINDOW_FOLDER = fileURLToPath(new URL('../renderer', import.meta.url));
export const ENGINE_BUNDLE = fileURLToPath(new URL('../workers/engine.cjs', import.meta.url));
