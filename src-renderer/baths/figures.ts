/** The result of a `bath` experiment, as the editor's small plots. */
import { sliceAt } from '../../src-core/data/analysis/stencils.ts';
import type { Dataset, Result } from '../../src-core/data/result.ts';
import { type LinesFigure, linesFigureOf } from '../../src-core/formats/plot/figure.ts';

function datasetOf({ datasets }: Result, name: string): Dataset {
  return datasets.find((dataset) => dataset.name === name)!;
}

/** The sums of baths that sites have, such as "1" and "1 + 2". */
export function sumNamesOf(result: Result): readonly string[] {
  return result.datasets[0].axes[0].entries!;
}

/** A line for each sum. */
export function frequencyFigure(result: Result, name: string, label: string): LinesFigure {
  const dataset = datasetOf(result, name);
  const lines = sumNamesOf(result).map((sum, index) => ({
    name: `Bath ${sum}`,
    values: sliceAt(dataset, 0, index).re,
  }));
  return linesFigureOf({ label, unit: dataset.unit }, dataset.axes[1], lines);
}

/** Of one sum. Its expansion is dashed. */
export function correlationFigure(result: Result, sum: number): LinesFigure {
  const [exact, expanded] = ['correlation', 'expandedCorrelation'].map((name) =>
    sliceAt(datasetOf(result, name), 0, sum),
  );
  const lines = [exact, expanded].flatMap(({ re, im }, index) => [
    { name: 'Re', values: re, colour: 0, isCompared: index > 0 },
    { name: 'Im', values: im!, colour: 1, isCompared: index > 0 },
  ]);
  return linesFigureOf({ label: 'C(t)', unit: exact.unit }, exact.axes[0], lines);
}
