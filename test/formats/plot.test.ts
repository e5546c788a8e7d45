import { describe, expect, test } from 'vitest';
import type { Dataset } from '../../src-core/data/result.ts';
import { fitMap } from '../../src-core/formats/plot/axis-geometry.ts';
import { cellLabels } from '../../src-core/formats/plot/cells.ts';
import { cutAxes, defaultView, figureOf, type View } from '../../src-core/formats/plot/figure.ts';
import { bandOf } from '../../src-core/formats/plot/lines.ts';
import { overlayOf } from '../../src-core/formats/plot/overlay.ts';
import { MAP_PALETTES } from '../../src-core/formats/plot/palette.ts';
import { rasterize } from '../../src-core/formats/plot/raster.ts';
import { valueRuler } from '../../src-core/formats/plot/rulers.ts';
import { drawSvg } from '../../src-core/formats/svg.ts';
import { axisOf, datasetOf, evenAxis } from './samples.ts';

function figureFor(dataset: Dataset, change: Partial<View> = {}) {
  return figureOf(dataset, { ...defaultView(dataset), ...change });
}

function mapFor(dataset: Dataset, change: Partial<View> = {}) {
  const figure = figureFor(dataset, { ...change, kind: 'map' });
  if (figure.kind !== 'map') throw new Error('Expected a map.');
  return figure;
}

function linesFor(dataset: Dataset, change: Partial<View> = {}) {
  const figure = figureFor(dataset, change);
  if (figure.kind !== 'lines') throw new Error('Expected lines.');
  return figure;
}

describe('cutting a dataset', () => {
  const axes = [
    axisOf('pathway', [1, 2], { entries: ['bleach', 'emission'] }),
    axisOf('J', [7]),
    axisOf('T', [0, 100, 200], { unit: 'fs' }),
    evenAxis('x', 0, 9, 10),
    evenAxis('y', 0, 11, 12),
  ];
  const dataset = datasetOf(
    'S',
    axes,
    (pathway, _coupling, wait, x, y) => 1000 * pathway + wait + x + y / 100,
  );

  test('maps the last two of five axes where the others are cut', () => {
    expect(cutAxes(dataset, defaultView(dataset))).toEqual([0, 1, 2]);
    const figure = mapFor(dataset, { indices: [1, 0, 2, 0, 0] });
    expect(figure.caption).toBe('emission, J = 7, T = 200 fs');
    expect(figure.values[3 * 12 + 5]).toBe(2203.05);
  });

  test('draws lines along any axis, one for each named entry, at first through the strongest signal', () => {
    const { lines, caption } = linesFor(dataset, { kind: 'lines', along: 2 });
    expect(caption).toBe('J = 7, x = 9 cm⁻¹, y = 11 cm⁻¹');
    expect(lines.map(({ name }) => name)).toEqual(['bleach', 'emission']);
    expect([...lines[1].values]).toEqual([2009.11, 2109.11, 2209.11]);
  });

  test('centres a signed scale on zero, starts an unsigned one there, and can hold it fixed', () => {
    expect(mapFor(dataset).range).toEqual([0, 1009.11]);
    const signed = { ...dataset, re: dataset.re.map((value) => -value) };
    expect(mapFor(signed).range).toEqual([-1009.11, 1009.11]);
    expect(mapFor(signed, { sharedScale: true }).range).toEqual([-2209.11, 2209.11]);
  });

  test('gives each part of complex data, with its error band', () => {
    const complex = {
      ...datasetOf('P', [axisOf('x', [2, 1])], () => 3),
      im: Float64Array.of(4, -4),
      standardError: Float64Array.of(1, 2),
    };
    expect([...linesFor(complex, { part: 'imaginary' }).lines[0].values]).toEqual([4, -4]);
    const figure = linesFor(complex, { part: 'absolute' });
    expect(bandOf(figure, figure.lines[0])).toEqual([
      [1, 7],
      [2, 6],
      [2, 4],
      [1, 3],
    ]);
    expect(figure.range).toEqual([0, 7]);
  });

  test('moves an awkward power of ten into the title', () => {
    const { title, ticks } = valueRuler({ ...mapFor(dataset), unit: 'D⁴' }, [-2e-12, 2e-12], 2);
    expect([title, ...ticks.map(({ label }) => label)]).toEqual(['S (10⁻¹² D⁴)', '−2', '0', '2']);
  });
});

describe('a map', () => {
  const peak = (x: number, y: number) => Math.exp(-((x - 70) ** 2 + (y - 20) ** 2) / 200);
  const uneven = Array.from({ length: 161 }, (_empty, index) => 100 * (index / 160) ** 1.5);
  const grids = {
    even: evenAxis('x', 0, 100, 101),
    descending: evenAxis('x', 100, 0, 101),
    uneven: axisOf('x', uneven, { unit: 'cm⁻¹' }),
  };

  test.each(Object.entries(grids))(
    'puts a peak and its contours in their place on %s axes',
    (_kind, axis) => {
      const figure = mapFor(datasetOf('S', [axis, axis], peak));
      const green = rasterize(figure, 100, 100, MAP_PALETTES.light).filter((_byte, index) => index % 4 === 1);
      const darkest = green.indexOf(Math.min(...green));
      expect(Math.abs((darkest % 100) + 0.5 - 70)).toBeLessThan(1);
      expect(Math.abs(Math.floor(darkest / 100) + 0.5 - 80)).toBeLessThan(1);

      const { positive, negative, diagonal } = overlayOf(figure, 100, 100, true);
      const heights = Array.from(positive.matchAll(/([\d.]+) ([\d.]+)/g), ([, x, y]) =>
        peak(Number(x), 100 - Number(y)),
      );
      expect(heights.length).toBeGreaterThan(100);
      for (const height of heights)
        expect(Math.abs(height - Math.round(20 * height) / 20)).toBeLessThan(0.008);
      expect([negative, diagonal]).toEqual(['', 'M0 100L100 0']);
    },
  );

  test('has square axes and a diagonal only where both axes measure the same', () => {
    const room = { left: 0, top: 0, width: 600, height: 200 };
    const spectrum = mapFor(datasetOf('S', [evenAxis('x', 0, 150, 9), grids.even], peak));
    expect(fitMap(spectrum, room)).toEqual({ left: 150, top: 0, width: 300, height: 200 });
    const transient = { ...spectrum, x: { ...spectrum.x, unit: 'fs' } };
    expect(fitMap(transient, room)).toEqual(room);
    expect(overlayOf(transient, 100, 100, true).diagonal).toBe('');
  });

  test('paints named entries as cells, and leaves missing values clear', () => {
    const states = axisOf('state', [1, 2], { entries: ['g', 'e'] });
    const figure = mapFor({
      ...datasetOf('ρ', [states, states], () => 0),
      re: Float64Array.of(1, NaN, -1, 0),
    });
    const pixels = rasterize(figure, 4, 2, MAP_PALETTES.light);
    const colourAt = (pixel: number) => [...pixels.subarray(4 * pixel, 4 * pixel + 4)];
    expect([1, 2, 5, 6].map(colourAt)).toEqual([
      [0, 0, 0, 0],
      MAP_PALETTES.light[4],
      MAP_PALETTES.light[8],
      MAP_PALETTES.light[0],
    ]);
  });
});

describe('an SVG figure', () => {
  test('keeps names as text', () => {
    const markup = '<img src=x onerror="alert(1)">';
    const axes = [evenAxis(markup, 0, 1, 20), axisOf('site', [1, 2], { entries: [markup, 'A&B'] })];
    const svg = drawSvg(figureFor(datasetOf(markup, axes, (x) => x)));
    expect(svg).not.toContain('<img');
    expect(svg.match(/&#60;img src=x/g)).toHaveLength(3);
    expect(svg).toContain('A&#38;B');
  });

  test.each([
    ['no axes', datasetOf('n', [], () => 0.5)],
    ['one point', datasetOf('n', [axisOf('t', [3])], () => 2)],
    ['only zeros', datasetOf('n', [evenAxis('x', 0, 1, 9), evenAxis('y', 0, 1, 9)], () => 0)],
    ['gaps', datasetOf('n', [evenAxis('x', 0, 8, 9)], (x) => (x === 4 ? NaN : x))],
  ])('is drawn for a dataset with %s', (_kind, dataset) => {
    const svg = drawSvg(figureFor(dataset));
    expect(svg).toMatch(/<circle|<image/);
    expect(svg.replace(/base64,[^"]*/, '')).not.toMatch(/NaN|Infinity|undefined/);
  });
});

describe('results of several methods', () => {
  const method = axisOf('method', [1, 2], { entries: ['Redfield', 'HEOM'] });
  const excitons = (name: string) => axisOf(name, [1, 2], { entries: ['low', 'high'] });

  test('get a line for each method, or for each entry of another axis', () => {
    const dataset = datasetOf(
      'P',
      [method, evenAxis('t', 0, 9, 10), excitons('exciton')],
      (m, _t, e) => 10 * m + e,
    );
    const summary = (view?: Partial<View>) =>
      linesFor(dataset, view).lines.map(({ name, values }) => `${name} ${values[0]}`);
    expect(summary()).toEqual(['Redfield 12', 'HEOM 22']);
    expect(summary({ legend: 2 })).toEqual(['low 11', 'high 12']);
  });

  test("print a matrix's values in their cells, in the colour bar's unit, where they fit", () => {
    const rates = datasetOf('k', [method, excitons('from'), excitons('to')], (_m, from, to) =>
      from > to ? 2.5e-3 : 1e-9 * (to - from),
    );
    const labels = cellLabels(mapFor(rates), 200, 100, MAP_PALETTES.light);
    expect(labels.map(({ x, y, text }) => `${x} ${y} ${text}`)).toEqual([
      '50 75 0',
      '50 25 ≈0',
      '150 75 2.5',
      '150 25 0',
    ]);
    expect(labels[2].colour).toBe('#fff');
    expect(drawSvg(figureFor(rates))).toMatch(/>2\.5<.*k \(10⁻³\)/s);
    expect(cellLabels(mapFor(rates), 40, 40, MAP_PALETTES.light)).toEqual([]);
  });
});
