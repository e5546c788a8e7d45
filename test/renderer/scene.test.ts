import { expect, test } from 'vitest';
import type { Dataset } from '../../src-core/data/result.ts';
import { legendOf } from '../../src-core/formats/plot/lines.ts';
import { sceneOf } from '../../src-renderer/result/scene.ts';
import { toolsFor } from '../../src-renderer/result/tools/tools.ts';
import { colourKeyOf, type ViewChoices, viewFor, zoomKeyOf } from '../../src-renderer/result/view-choices.ts';
import { axisOf, datasetOf, evenAxis } from '../formats/samples.ts';

/** Each value tells where it is from: the time, plus the excitation's offset and a thousandth of the detection's. */
function spectrumAt(times: number[], count: number): Dataset {
  const plane = ['excitation', 'detection'].map((name) => evenAxis(name, 12_000, 13_000, count));
  const axes = [axisOf('waitingTime', times, { unit: 'fs' }), ...plane];
  return datasetOf('S', axes, (time, x, y) => time + (x - 12_000) + (y - 12_000) / 1000);
}

const OWN = spectrumAt([0, 100, 200], 11);

function sceneFor(choices: ViewChoices, other?: Dataset) {
  const picks = [{ dataset: 'S', coordinates: { excitation: 12_500, detection: 12_800 } }];
  const setting = { dataset: OWN, view: viewFor(OWN, choices), unit: choices.unit ?? 'cm⁻¹', choices, picks };
  const tool = toolsFor(OWN).find(({ name }) => name === choices.tool);
  return sceneOf(setting, tool, other && { name: 'Other', dataset: other });
}

test('another run is cut at the same waiting time and frequency, wherever those lie on its grid', () => {
  const { main, panels } = sceneFor(
    { tool: 'cuts', indices: { waitingTime: 2 } },
    spectrumAt([200, 400], 16),
  );
  expect(main.kind === 'map' && main.compared?.values[0]).toBe(200);
  const [horizontal, vertical] = panels.map(({ figure }) => figure.lines);
  expect(horizontal.map(({ values }) => values.length)).toEqual([11, 16]);
  for (const { values } of horizontal) expect(values[0]).toBeCloseTo(200.8, 9);
  for (const { values } of vertical) expect(values[0]).toBeCloseTo(700, 9);
});

test('a run without the waiting time on screen is not drawn, and the reason is given', () => {
  const { main, overlayProblem } = sceneFor({ indices: { waitingTime: 1 } }, spectrumAt([0, 200], 11));
  expect(main).not.toHaveProperty('compared');
  expect(overlayProblem).toBe('Other cannot be laid over this. It has nothing at waitingTime = 100 fs.');
});

test('in nm, the picked point and its trace stay at the same light', () => {
  const { main, panels } = sceneFor({ tool: 'traces', unit: 'nm' });
  expect(main.kind === 'map' && main.marks?.[0].points).toEqual([[800, 781.25]]);
  const [{ name, values }] = panels[0].figure.lines;
  expect([name, ...values]).toEqual(['800, 781.25 nm', 500.8, 600.8, 700.8]);
});

test('a colour limit holds through cuts and zooms, and only for its own quantity', () => {
  const { main } = sceneFor({});
  const zooms = { [zoomKeyOf(main)]: { x: [12_000, 12_500], y: [12_000, 12_500] } as const };
  const colourLimits = { [colourKeyOf(main)]: 50 };
  expect(sceneFor({ colourLimits, zooms, indices: { waitingTime: 2 } }).main.range).toEqual([0, 50]);
  const foreign = { [colourKeyOf({ ...main, unit: 'mOD' })]: 50 };
  expect(sceneFor({ colourLimits: foreign }).main.range).toEqual(main.range);
});

test("another run's lines share one entry of the legend, and keep their own names for export", () => {
  const axes = [evenAxis('t', 0, 100, 30), axisOf('site', [1, 2], { entries: ['A', 'B'] })];
  const dataset = datasetOf('populations', axes, (time, site) => time + site);
  const setting = { dataset, view: viewFor(dataset, {}), unit: 'cm⁻¹', choices: {}, picks: [] };
  const { main } = sceneOf(setting, undefined, { name: 'Other', dataset });
  expect(main.lines.map(({ name }) => name)).toEqual(['A', 'B', 'A, Other', 'B, Other']);
  expect(legendOf(main).map(({ name }) => name)).toEqual(['A', 'B', 'Other']);
});
