/** Data, model and residual of one target, as figures for the window and the report. */
import type { Dataset } from '../data/result.ts';
import { type Figure, figureOf, type View } from '../formats/plot/figure.ts';
import { rangeOf } from '../formats/plot/ranges.ts';
import type { FitResult } from './result.ts';

interface TitledFigure {
  readonly title: string;
  readonly figure: Figure;
}

export function datasetsOfTarget(
  { datasets }: Pick<FitResult, 'datasets'>,
  index: number,
): readonly Dataset[] {
  return datasets.slice(3 * index, 3 * index + 3);
}

/** Lines come as the model over the data, then the residual. Maps come as three, the first two on one colour scale. */
export function figuresOfTarget(datasets: readonly Dataset[], view: View): TitledFigure[] {
  const [data, model, residual] = datasets.map((dataset) => figureOf(dataset, view));
  if (data.kind === 'lines' && model.kind === 'lines') {
    const isAlone = data.lines.length === 1;
    const lines = [
      ...data.lines.map((line, colour) => ({
        ...line,
        colour,
        isDotted: true,
        name: isAlone ? 'Data' : line.name,
      })),
      ...model.lines.map((line, index) => ({
        ...line,
        colour: isAlone ? 1 : index,
        name: isAlone ? 'Model' : `${line.name}, model`,
      })),
    ];
    return [
      { title: 'Data and model', figure: { ...data, lines, range: rangeOf(lines) } },
      { title: 'Residual', figure: residual },
    ];
  }
  const plain = (figure: Figure): Figure =>
    figure.kind === 'map' ? { ...figure, hidesContours: true } : figure;
  return [
    { title: 'Data', figure: plain(data) },
    { title: 'Model', figure: { ...model, range: data.range } },
    { title: 'Residual', figure: plain(residual) },
  ];
}
