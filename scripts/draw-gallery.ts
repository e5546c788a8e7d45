/** `npm run pictures -- [NAME...]`: computes those examples, or all, and draws their pictures for the gallery. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { datasetsOfTarget, figuresOfTarget } from '../src-core/fit/figures.ts';
import { fitMap } from '../src-core/formats/plot/axis-geometry.ts';
import { defaultView, type Figure, figureOf } from '../src-core/formats/plot/figure.ts';
import { MAP_PALETTES } from '../src-core/formats/plot/palette.ts';
import { drawLines, drawMap, element, svgDocument } from '../src-core/formats/svg-marks.ts';
import { runFit, runStudy } from '../src-core/index.ts';
import { EXAMPLES_FOLDER, ROOT } from './paths.ts';

const PICTURES_FOLDER = join(ROOT, 'src-renderer', 'gallery', 'pictures');
const ROOM = { left: 1, top: 1, width: 226, height: 116 };
/** Shows on both themes. */
const INK = '#8a929e';

function drawPicture(figure: Figure): string {
  const box = figure.kind === 'map' ? fitMap(figure, ROOM) : ROOM;
  const style = { palette: MAP_PALETTES.translucent, ink: INK, resolution: 1.5, hasContours: false };
  const marks = figure.kind === 'map' ? drawMap(figure, box, style) : drawLines(figure, box);
  const { left: x, top: y, width, height } = box;
  const frame = element('rect', { x, y, width, height, fill: 'none', stroke: INK, 'stroke-opacity': 0.4 });
  return svgDocument(ROOM.width + 2, ROOM.height + 2, frame + marks);
}

const stemsIn = (folder: string) => readdirSync(folder).map((file) => parse(file).name);
const examples = stemsIn(EXAMPLES_FOLDER);
const named = process.argv.slice(2).map((name) => parse(name).name);

async function drawFit(): Promise<void> {
  const readFile = (name: string) => readFileSync(join(ROOT, 'assets', 'fits', name));
  const datasets = datasetsOfTarget(
    await runFit(JSON.parse(String(readFile('dimer.json'))), { readFile }),
    0,
  );
  const [{ figure }] = figuresOfTarget(datasets, defaultView(datasets[0]));
  writeFileSync(join(PICTURES_FOLDER, '..', 'fit.svg'), drawPicture(figure));
}

for (const stem of named.length > 0 ? named : [...examples, 'fit']) {
  if (stem === 'fit') {
    await drawFit();
    continue;
  }
  console.log(stem);
  const { datasets } = await runStudy(
    JSON.parse(readFileSync(join(EXAMPLES_FOLDER, `${stem}.json`), 'utf8')),
  );
  const picture = drawPicture(figureOf(datasets[0], defaultView(datasets[0])));
  writeFileSync(join(PICTURES_FOLDER, `${stem}.svg`), picture);
}
for (const stem of stemsIn(PICTURES_FOLDER).filter((drawn) => !examples.includes(drawn)))
  rmSync(join(PICTURES_FOLDER, `${stem}.svg`));
