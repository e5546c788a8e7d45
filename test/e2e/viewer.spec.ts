import { readFileSync } from 'node:fs';
import { test as base, expect, type Locator } from '@playwright/test';
import { decode as decodePng } from 'fast-png';
import { strFromU8, unzipSync } from 'fflate';
import { startServer } from '../main/support/server.ts';
import { CHEAP_STUDY } from '../main/support/studies.ts';
import { WindowPage } from './window-page.ts';

const MARKUP = '<img src=x onerror=alert(1)>';
/** Of the dimer example: 12500 ± √(150² + 120²). */
const EXCITONS = { lower: 12_308, upper: 12_692 };

const test = base.extend<{ window: WindowPage }>({
  async window({ page }, runTest) {
    const window = new WindowPage(page);
    const server = await startServer(base.info().outputPath('test.rephase'));
    await page.goto(server.url);
    await runTest(window);
    await server.stop();
    expect(window.errors).toEqual([]);
  },
});

async function save({ page, result }: WindowPage, button: string, item: string): Promise<Buffer> {
  const download = page.waitForEvent('download');
  await result.getByRole('button', { name: button, exact: true }).click();
  await page.getByRole('menuitem', { name: item }).click();
  return readFileSync(await (await download).path());
}

async function plottedRows(window: WindowPage, button: string): Promise<number[][]> {
  const [, ...rows] = String(await save(window, button, 'Plotted data as CSV'))
    .trim()
    .split('\n');
  return rows.map((row) => row.split(',').map(Number));
}

function placeOfLargest(rows: number[][]): number {
  return rows.reduce((best, row) => (row[1] > best[1] ? row : best))[0];
}

async function enter(within: Locator, name: string, value: number): Promise<void> {
  await within.getByRole('textbox', { name, exact: true }).fill(String(value));
  await within.page().keyboard.press('Enter');
}

/** From one place on the map to another, as shares of its width and height from the top left. */
async function drag({ page, result, map }: WindowPage, from: number[], to: number[]): Promise<void> {
  // Waits for a closing menu to uncover the map.
  await result.getByRole('group', { name: 'Map area' }).hover();
  const { x, y, width, height } = (await map.boundingBox())!;
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height);
  await page.mouse.up();
}

test('exports a zoomed figure for a paper, with its numbers', async ({ window }) => {
  const { page, result } = window;
  await window.openExample('Dimer 2D spectrum');
  await window.waitForRun('Run 1');
  await window.choose('Axis unit', 'nm');
  await expect(result.getByText('Excitation (nm)')).toBeVisible();
  await expect(result.getByText('780', { exact: true })).toHaveCount(2);
  await drag(window, [0.5, 0.5], [0.9, 0.1]);
  await expect(result.getByText('780', { exact: true })).toHaveCount(0);

  await result.getByRole('button', { name: 'Export' }).click();
  await page.getByRole('menuitemradio', { name: 'One column' }).click();
  await page.keyboard.press('Escape');
  const svg = String(await save(window, 'Export', 'Figure as SVG'));
  expect(svg).toMatch(/width="85.00mm".*>810<.*Detection \(nm\).*Waiting time = 0 fs/s);
  expect(svg).not.toContain('>780<');
  const { width, data, resolution } = decodePng(await save(window, 'Export', 'Figure as PNG'));
  expect([width, resolution?.x], '85 mm at 600 dpi').toEqual([2008, 23_622]);
  const redPixels = data.filter((red, index) => index % 4 === 0 && red - data[index + 2] > 60);
  expect(redPixels.length).toBeGreaterThan(50_000);

  const arrays = unzipSync(await save(window, 'Export', 'Plotted data as NPZ'));
  expect(Object.keys(arrays)).toEqual(expect.arrayContaining(['map1.npy', 'map1.excitation.npy']));
  expect(strFromU8(arrays['.metadata.npy'].filter(Boolean))).toContain('"unit":"nm"');
  await result.getByRole('button', { name: 'Show all' }).click();
  await expect(result.getByText('780', { exact: true })).toHaveCount(2);
});

test('cuts, traces, plays and compares a 2D spectrum', async ({ window }) => {
  const { result } = window;
  const analysis = result.getByRole('region', { name: 'Analysis' });
  await window.openExample('Dimer 2D spectrum');
  await window.waitForRun('Run 1');
  await window.choose('Analysis', 'Horizontal and vertical cuts');
  await enter(analysis, 'Detection', EXCITONS.upper);
  expect(
    Math.abs(placeOfLargest(await plottedRows(window, 'Save horizontal cut')) - EXCITONS.upper),
  ).toBeLessThan(12);
  await window.choose('Analysis', 'Cut along a line');
  await drag(window, [0.1, 0.9], [0.9, 0.1]);
  expect(Math.abs(placeOfLargest(await plottedRows(window, 'Save line cut')) - EXCITONS.lower)).toBeLessThan(
    12,
  );
  await window.choose('Analysis', 'Diagonal and antidiagonal cuts');
  await expect(analysis.getByRole('figure')).toHaveCount(2);

  await window.choose('Analysis', 'Peak traces');
  await enter(analysis, 'Excitation', EXCITONS.upper);
  await enter(analysis, 'Detection', EXCITONS.lower);
  await expect(analysis).toContainText('12692, 12308 cm⁻¹');
  await window.choose('Analysis', 'Centre-line slope');
  await expect(analysis).toContainText(/Slope −?0/);
  await window.choose('Analysis', 'Beating map');
  await expect(analysis).toContainText('Beats need at least 10 values');
  await analysis.getByRole('button', { name: 'Close analysis' }).click();

  await result.getByRole('button', { name: 'Play waiting time' }).click();
  await expect(result.getByRole('slider', { name: 'Waiting time' })).not.toHaveValue('0');
  await result.getByRole('button', { name: 'Pause waiting time' }).click();
  await result.getByRole('group', { name: 'Map area' }).press('ArrowUp');
  await expect(result).toContainText(/\d+ cm⁻¹, \d+ cm⁻¹: −?\d.* D⁴ fs²/);

  const automatic = await window.paint();
  await result.getByRole('button', { name: 'Colour scale' }).click();
  const scale = window.page.getByRole('dialog', { name: 'Colour scale' });
  await enter(scale, 'Colours end at', 1);
  await expect(scale.getByRole('button', { name: 'Automatic' })).toBeEnabled();
  await window.page.keyboard.press('Escape');
  await expect.poll(async () => (await window.paint()).warm).toBeGreaterThan(1.2 * automatic.warm);

  await window.choose('Compare with', 'Run 1');
  await result.getByRole('button', { name: 'Difference' }).click();
  await expect.poll(() => window.paint()).toMatchObject({ warm: 0, cool: 0 });
  await window.setParameter('J', '-60');
  await expect.poll(async () => (await window.paint()).cool).toBeGreaterThan(0.01);
  await result.getByRole('button', { name: 'Overlay' }).click();
  await expect(result.getByText('― Run 1')).toBeVisible();
  const whole = JSON.parse(String(await save(window, 'Export', 'Result as JSON'))) as { datasets: unknown[] };
  expect(whole.datasets, 'a live result arrives whole in the end').toHaveLength(3);
});

test("finds a vibration's frequency in a pump-probe map", async ({ window }) => {
  await window.openExample('Vibronic pump-probe');
  await window.waitForRun('Run 1');
  await window.choose('Analysis', 'Spectra and kinetics');
  await expect(window.result.getByRole('figure', { name: 'Spectra' })).toContainText('Detection (cm⁻¹)');
  await expect(window.result.getByRole('figure', { name: 'Kinetics' })).toContainText('Delay (fs)');
  await window.choose('Analysis', 'Beating map');
  expect(Math.abs(placeOfLargest(await plottedRows(window, 'Save beating spectrum')) - 250)).toBeLessThan(10);
});

test('keeps names as text in plots, tooltips and exports', async ({ window }) => {
  const { page, result } = window;
  const names = [MARKUP, '=1+1'];
  await window.importStudy('study.json', {
    ...CHEAP_STUDY,
    system: {
      ...CHEAP_STUDY.system,
      sites: CHEAP_STUDY.system.sites.map((site, index) => ({ ...site, name: names[index] })),
    },
    experiment: { kind: 'dynamics', initial: { site: 1 }, t: { start: 0, stop: 100, count: 51 } },
  });
  await window.runButton.click();
  await window.waitForRun('Run 1');
  await window.chooseAction('Run 1', 'Rename…');
  await page.keyboard.type(`${MARKUP}\n`);
  await window.choose('Compare with', MARKUP);
  await result.getByRole('group', { name: 'Plot area' }).hover();
  await expect(result.locator('div > span', { hasText: `=1+1, ${MARKUP}` }), 'in the tooltip').toBeVisible();

  // The other run has one entry in the legend, after the site of the same name, which hides and shows all its lines.
  const plot = result.getByRole('img', { name: /^Plot of/ });
  const dashed = plot.locator('g[clip-path] > path[stroke-dasharray]:not([stroke="none"])');
  const entry = plot.locator('svg').getByText(MARKUP, { exact: true }).last();
  for (const count of [0, 2]) {
    await entry.click({ force: true });
    await expect(dashed).toHaveCount(count);
  }

  const svg = String(await save(window, 'Export', 'Figure as SVG'));
  const textsOf = (source: string) =>
    Array.from(
      new DOMParser().parseFromString(source, 'image/svg+xml').querySelectorAll('text'),
      (text) => text.textContent,
    );
  const texts = await page.evaluate(textsOf, svg);
  expect(texts.filter((text) => names.includes(text))).toEqual([...names, MARKUP]);
  for (const item of ['Plotted data as CSV', 'Table as CSV']) {
    const table = String(await save(window, 'Export', item));
    expect(table).toContain('=1+1');
    expect(table).not.toMatch(/(^|,)"?=/m);
  }

  // With the sites along the horizontal axis, their names head the tooltip.
  await window.choose('Plot against', 'Site');
  await result.getByRole('group', { name: 'Plot area' }).hover({ position: { x: 150, y: 200 } });
  await expect(result.locator('div[style*="z-index: 9999999"]')).toContainText(MARKUP);
  await expect(page.locator('img[src=x]')).toHaveCount(0);
});
