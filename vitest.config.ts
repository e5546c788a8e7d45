import { defineConfig } from 'vitest/config';

/** `--mode slow` runs test/slow, which the default mode leaves out. */
export default defineConfig(({ mode }) => ({
  test:
    mode === 'slow'
      ? { include: ['test/slow/**/*.test.ts'], testTimeout: 3_600_000 }
      : {
          include: ['test/**/*.test.ts'],
          exclude: ['test/slow/**'],
          testTimeout: 120_000,
          maxWorkers: '100%',
        },
}));
