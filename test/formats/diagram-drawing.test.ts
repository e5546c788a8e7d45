import { expect, test } from 'vitest';
import { parseDiagram } from '../../src-core/fields/diagrams.ts';
import { DIAGRAM_WIDTH, diagramMarks, type Mark } from '../../src-core/formats/diagram-marks.ts';
import { drawDiagrams, listDiagrams } from '../../src-core/index.ts';
import { dimer, gaussian, natural } from '../support/models.ts';

const textOf = (mark: Mark | string) =>
  typeof mark === 'string' ? mark : mark.children.map(textOf).join('');

/** Reads a drawing as a person would: the states from the bottom up, and each arrow's side and way. */
function read(name: string, startingManifold = 0) {
  const marks = diagramMarks({ steps: parseDiagram(name, []), startingManifold }).children as Mark[];
  const texts = marks
    .filter(({ tag }) => tag === 'text')
    .sort(({ attributes: a }, { attributes: b }) => Number(b.y) - Number(a.y) || Number(a.x) - Number(b.x))
    .map(textOf);
  const arrows = marks
    .filter(({ tag }) => tag === 'g')
    .map(({ attributes }) => {
      const [x, , degrees] = String(attributes.transform)
        .match(/-?[\d.]+/g)
        .map(Number);
      expect(degrees).toBeLessThan(0);
      return `${x < DIAGRAM_WIDTH / 2 ? 'left' : 'right'} ${degrees > -90 ? '↗' : '↖'}`;
    });
  const labels = texts.filter((text) => text.includes('k'));
  return {
    states: texts
      .filter((text) => !text.includes('k'))
      .join('')
      .replace(/../g, '$& ')
      .trim(),
    arrows: arrows.map((arrow, index) => `${arrow} ${labels[index]}`),
  };
}

test.each([
  ['Bu1 Ku2 Bd3', 'gg ge ee eg gg', ['right ↖ −k1', 'left ↗ k2', 'right ↗ k3', 'left ↖ ks']],
  ['Ku1 Kd2 Ku3', 'gg eg gg eg gg', ['left ↗ k1', 'left ↖ −k2', 'left ↗ k3', 'left ↖ ks']],
  ['Ku1 Ku2 Bu3', 'gg eg fg fe ee', ['left ↗ k1', 'left ↗ k2', 'right ↖ −k3', 'left ↖ ks']],
  ['Bu1', 'gg ge gg', ['right ↖ −k1', 'right ↗ ks']],
  ['Ku1 Bu2', 'gg eg ee', ['left ↗ k1', 'right ↖ −k2']],
])('%s is drawn as the textbooks draw it', (name, states, arrows) => {
  expect(read(name)).toEqual({ states, arrows });
});

test('fluorescence starts excited, and high orders count excitations', () => {
  expect(read('Bd1', 1).states).toBe('ee eg gg');
  expect(read('Ku1 Ku1 Bu1 Bu1 Ku2').states).toBe('00 10 20 21 22 32 22');
});

test('a sheet has every diagram once, each in a place of its own on the page', () => {
  const { diagrams } = listDiagrams(natural(dimer, { kind: '2d', waitingTimes: [0], pulses: gaussian() }));
  const svg = drawDiagrams(diagrams);
  expect(svg.match(/(?<=>)([KB][ud]\d ?){3}(?=<)/g)).toEqual(diagrams.map(({ name }) => name));
  expect(svg.match(/overlap only/g)).toHaveLength(26);
  expect(svg).not.toMatch(/NaN|undefined|currentColor|strokeWidth/);
  const [width, height] = /viewBox="0 0 (\d+) (\d+)"/.exec(svg).slice(1).map(Number);
  const cells = [
    ...svg.matchAll(/translate\((\d+) (\d+)\)">(?:<text[^>]*>[^<]*<\/text>\n)?<g transform="translate\(0 /g),
  ];
  expect(new Set(cells.map(([, x, y]) => `${x} ${y}`)).size).toBe(32);
  expect(cells.filter(([, x, y]) => Number(x) + DIAGRAM_WIDTH > width || Number(y) + 130 > height)).toEqual(
    [],
  );
});
