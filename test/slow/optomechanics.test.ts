import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { optomechanics } from '../bloch/studies.ts';
import { gap, named, reference } from '../bloch/support.ts';

test('a mirror is cooled as in Nagib and Walker (2025), at their size', { timeout: 600_000 }, async () => {
  const { expected } = reference<{ expected: Record<string, Record<string, number[]>> }>('drazin-sweep');
  const { delta, phonon_number } = expected.optomechanics_paper;
  const result = await runStudy({ ...optomechanics(4, 10), sweep: { delta } });
  expect(gap(named(result, 'phonons').re, phonon_number)).toBeLessThan(1e-7);
});
