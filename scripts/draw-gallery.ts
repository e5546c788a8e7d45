/** `npm run pictures`: computes every example and draws its picture for the gallery. */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fitMap } from '../src-core/formats/plot/axis-geometry.ts';
import { defaultView, type Figure, figureOf } from '../src-core/formats/plot/figure.ts';
import { MAP_PALETTES } from '../src-core/formats/plot/palette.ts';
import { drawLines, drawMap, element, svgDocument } from '../src-core/formats/svg-marks.ts';
import { runStudy } from '../src-core/index.ts';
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

const pictures = new Map<string, string>();
for (const name of readdirSync(EXAMPLES_FOLDER).filter((file) => file.endsWith('.json'))) {
  console.log(name);
  const { datasets } = await runStudy(JSON.parse(readFileSync(join(EXAMPLES_FOLDER, name), 'utf8')));
  pictures.set(name.replace(/json$/, 'svg'), drawPicture(figureOf(datasets[0], defaultView(datasets[0]))));
}
rmSync(PICTURES_FOLDER, { recursive: true, force: true });
mkdirSync(PICTURES_FOLDER);
for (const [name, picture] of pictures) writeFileSync(join(PICTURES_FOLDER, name), picture);
