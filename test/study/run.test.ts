import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { LindbladGenerator } from '../../src-core/methods/lindblad/generator.ts';
import { bytesInUse } from '../../src-core/numerics/memory.ts';
import { joinSlices } from '../../src-core/study/outcome.ts';
import { withParameter } from '../../src-core/study/parameters.ts';
import { coordinateStudy } from '../../src-core/study/run.ts';
import { executeTask } from '../../src-core/study/tasks.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { datasetOf, entryOf, relativeError } from '../support/measures.ts';
import { dimer, gaussian, natural, range } from '../support/models.ts';

const read = (path) => JSON.parse(readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8'));
const map = {
  kind: '2d',
  waitingTimes: [0, 3, 9],
  pulses: gaussian(),
  excitation: range(19, 21, 5),
  detection: range(19, 21, 4),
};
const withCoupling = (value) => ({ ...dimer, couplings: [{ sites: [1, 2], value }] });

describe.each(
  readdirSync(new URL('../../assets/examples', import.meta.url)).filter((file) => file.endsWith('.json')),
)('the example %s', (file) => {
  test('runs within its tolerance and without a warning', async () => {
    const study = read(`assets/examples/${file}`);
    const { datasets, warnings, errorEstimate } = await runStudy(study);
    // A comparison is there to show approximations outside their range, and they say so.
    const expected = study.compare ? datasets[0].axes[0].entries.slice(1) : [];
    // Real complexes have excitons that lie too close for any theory of rates.
    const isOnRange = (text) =>
      /^(fmo|lh2)-/.test(file) && /^(Excitons|The reorganization).*may be well off/.test(text);
    expect(
      warnings.filter((text) => !isOnRange(text) && !expected.some((label) => text.startsWith(`${label}: `))),
    ).toEqual([]);
    expect(errorEstimate).toBeLessThan(study.method?.tolerance ?? 1e-3);
    for (const { axes, re } of datasets) {
      expect(re).toHaveLength(axes.reduce((count, axis) => count * axis.values.length, 1));
      expect(re.some((value) => value !== 0)).toBe(true);
    }
  });
});

test('a sweep stacks the single runs on leading axes', async () => {
  const study = {
    ...natural(withCoupling('J * scale'), map),
    sweep: { J: [0.1, 0.4], scale: { start: -1, stop: 1, count: 3 } },
  };
  const swept = await datasetOf(study, 'rephasing');
  expect(swept.axes.map((axis) => axis.name)).toEqual([
    'J',
    'scale',
    'waitingTime',
    'excitation',
    'detection',
  ]);
  expect(
    relativeError(
      entryOf(entryOf(swept, 1), 0),
      await datasetOf(natural(withCoupling(-0.4), map), 'rephasing'),
    ),
  ).toBeLessThan(1e-12);
});

test('a signal that has decayed to rounding gets a warning alone, and none beside a real one', async () => {
  const decaying = (lifetime) => ({ ...dimer, relaxation: { ...dimer.relaxation, lifetime } });
  const late = { ...map, waitingTimes: [5e3], average: 'none' };
  expect((await runStudy(natural(decaying(30), late))).warnings.join()).toMatch(/vanishingly small/);
  const swept = await runStudy({ ...natural(decaying('T1'), late), sweep: { T1: [30, 1e4] } });
  expect(swept.warnings).toEqual([]);
  expect(swept.errorEstimate).toBeLessThan(1e-3);
});

test('the automatic axis of a sweep covers all its points', async () => {
  const { axes } = await datasetOf({
    ...natural(withCoupling('J'), { kind: 'absorption' }),
    sweep: { J: [0, 9] },
  });
  expect(axes[1].values[0]).toBeLessThan(11);
  expect(axes[1].values.at(-1)).toBeGreaterThan(29);
});

test('tasks that are copied and finish out of order give the same numbers', async () => {
  const system = { ...withCoupling('J'), sites: dimer.sites.map((site) => ({ ...site, disorder: 0.2 })) };
  const study = { ...natural(system, { kind: 'absorption', t: [0, 1] }), sweep: { J: [0.1, 0.4] } };
  let count = 0;
  const run = async (task, report) => {
    await new Promise((resume) => setTimeout(resume, (count++ * 7) % 5));
    return structuredClone(executeTask(structuredClone(task), report));
  };
  expect((await coordinateStudy(study, { concurrency: 5, run })).datasets).toEqual(
    (await runStudy(study)).datasets,
  );
});

test('slices of the waiting times join to the whole, split datasets included', () => {
  const study = natural(dimer, { ...map, split: 'pathway' }, { tolerance: 1e-7 });
  const plan = executeTask({ kind: 'plan', study }, () => {});
  const solve = (index, count) =>
    executeTask({ kind: 'solve', study, plan, point: 0, slice: { index, count } }, () => {}).outcome;
  const joined = joinSlices([solve(0, 2), solve(1, 2)], 'waitingTime');
  solve(0, 1).datasets.forEach((whole, index) => {
    expect(joined.datasets[index].axes).toEqual(whole.axes);
    expect(relativeError(joined.datasets[index], whole)).toBeLessThan(1e-7);
  });
});

test('changing a pulse does not build the Liouvillian again, and changing the system does', async () => {
  const motion = vi.spyOn(LindbladGenerator.prototype, 'motion');
  const largest = () => Math.max(...motion.mock.calls.map(([, sector]) => sector.size));
  const run = (coupling, sigma) =>
    runStudy(natural(withCoupling(coupling), { ...map, pulses: gaussian({ sigma }) }, { propagator: 'uf2' }));
  await run(0.123, 1);
  motion.mockClear();
  await run(0.123, 0.8);
  expect(largest()).toBe(1);
  await run(0.124, 0.8);
  expect(largest()).toBe(4);
  motion.mockRestore();
});

test('progress rises to 1; a cancelled run rejects, and leaves no memory behind', async () => {
  const study = natural(dimer, map);
  const fractions = [];
  await runStudy(study, { onProgress: (fraction) => fractions.push(fraction) });
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.length).toBeGreaterThan(10);
  expect(fractions.at(-1)).toBe(1);

  const held = bytesInUse();
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0.2 && controller.abort(new Error('enough'));
  await expect(runStudy(study, { signal: controller.signal, onProgress })).rejects.toThrow('enough');
  expect(bytesInUse()).toBe(held);
});

test('many runs of different models do not grow the memory', async () => {
  const heldAfter = async (first) => {
    for (let run = first; run < first + 20; run++)
      await runStudy(natural(withCoupling(run / 100), { kind: 'absorption', t: [0] }));
    return bytesInUse();
  };
  expect(await heldAfter(1)).toBe(await heldAfter(21));
});

test('a parameter is changed in a copy, and keeps its bounds', () => {
  const study = read('assets/examples/dimer-2d.json');
  expect(withParameter(study, 'J', 50).parameters.J).toMatchObject({ value: 50, min: -300 });
  expect(study.parameters.J.value).toBe(-120);
});

test("the engine's version is the package's", () => {
  expect(ENGINE_VERSION).toBe(read('package.json').version);
});
