/** A fit as one page of HTML that needs no other file. */
import type { Dataset } from '../data/result.ts';
import { cutAxes, defaultView, type View } from '../formats/plot/figure.ts';
import { formatNumber } from '../formats/plot/labels.ts';
import { formatStudyText } from '../formats/study-text.ts';
import { element, escapeXml } from '../formats/svg-marks.ts';
import { drawSvg } from '../formats/svg.ts';
import { datasetsOfTarget, figuresOfTarget } from './figures.ts';
import type { FitResult, FittedTarget } from './result.ts';
import type { Fit } from './schema.ts';
import {
  correlationRows,
  describeEffort,
  describeQuality,
  describeTarget,
  parameterRows,
} from './wording.ts';

const MOST_CUTS = 6;
const FIGURE_WIDTHS_MM = { lines: 120, map: 85 };
const STYLE = `body { font: 14px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1000px; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
th, td { text-align: left; padding: 2px 20px 2px 0 } th { border-bottom: 1px solid #999 }
figure { display: inline-block; margin: 0 8px 8px 0; break-inside: avoid } figcaption { font-weight: 600 }
pre { font-size: 12px; white-space: pre-wrap } small { color: #555 }`;

const text = (name: string, content: string) => `<${name}>${escapeXml(content)}</${name}>`;
const block = (name: string, parts: readonly string[]) => `<${name}>${parts.join('\n')}</${name}>`;

function table(rows: readonly string[][]): string {
  const cellsOf = (row: string[], index: number) => row.map((cell) => text(index === 0 ? 'th' : 'td', cell));
  return block(
    'table',
    rows.map((row, index) => block('tr', cellsOf(row, index))),
  );
}

function list(heading: string, items: readonly string[]): string[] {
  return items.length > 0
    ? [
        text('h2', heading),
        block(
          'ul',
          items.map((item) => text('li', item)),
        ),
      ]
    : [];
}

/** Both parts of complex data, at a few cuts spread along the first axis that is not drawn. */
function viewsOf(data: Dataset): View[] {
  const view = defaultView(data);
  const [cut] = cutAxes(data, view);
  const length = data.axes[cut]?.values.length ?? 1;
  const count = Math.min(length, MOST_CUTS);
  const parts = data.im ? (['real', 'imaginary'] as const) : [view.part];
  return Array.from({ length: count }, (_, step) =>
    Math.round((step * (length - 1)) / (count - 1 || 1)),
  ).flatMap((at) =>
    parts.map((part) => ({
      ...view,
      part,
      indices: view.indices.map((own, position) => (position === cut ? at : own)),
    })),
  );
}

function targetSection(target: FittedTarget, datasets: readonly Dataset[]): string[] {
  const rows = viewsOf(datasets[0]).map((view) =>
    figuresOfTarget(datasets, view).map(({ title, figure }) => {
      // As an image, each drawing keeps its own ids.
      const src = `data:image/svg+xml,${encodeURIComponent(drawSvg(figure, FIGURE_WIDTHS_MM[figure.kind]))}`;
      return block('figure', [text('figcaption', title), element('img', { alt: title, src })]);
    }),
  );
  const settings = Object.entries(target.settings).map(([name, value]) => `${name}: ${value}`);
  const error = `relative error of the model: ${formatNumber(target.errorEstimate, 2)}`;
  return [
    text('h2', target.name),
    text('p', `Compared with "${target.dataset}": ${describeTarget(target)}.`),
    ...rows.map((figures) => block('div', figures)),
    block('p', [text('small', [...settings, error].join('; '))]),
  ];
}

/** `fit` is what was run. It is quoted at the end, without any data that it holds. */
export function fitReport(result: FitResult, fit: Fit): string {
  const title = fit.name ?? 'Fit';
  const quoted = { ...fit, targets: fit.targets.map(({ data: _data, ...target }) => target) };
  const body = [
    text('h1', title),
    ...(fit.description ? [text('p', fit.description)] : []),
    text('p', `${describeEffort(result)} ${describeQuality(result)} Rephase ${result.engineVersion}.`),
    table(parameterRows(result)),
    table(correlationRows(result)),
    ...list('Warnings', result.warnings),
    ...result.targets.flatMap((target, index) => targetSection(target, datasetsOfTarget(result, index))),
    ...list('Methods', result.citations),
    text('h2', 'What was fitted'),
    text('pre', formatStudyText(quoted)),
  ];
  const head = block('head', ['<meta charset="utf-8">', text('title', title), block('style', [STYLE])]);
  return `<!doctype html>\n<html lang="en">${head}\n${block('body', body)}</html>\n`;
}
