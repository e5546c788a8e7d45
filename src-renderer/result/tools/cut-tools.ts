import { delayAxisOf, extentOf, spectralPlaneOf } from '../../../src-core/data/analysis/axes.ts';
import { strongestIndex } from '../../../src-core/data/analysis/centre-line.ts';
import { cutAt, diagonalEnds, lineCut, type Point } from '../../../src-core/data/analysis/cuts.ts';
import type { Dataset } from '../../../src-core/data/result.ts';
import type { Mark } from '../../../src-core/formats/plot/figure.ts';
import { MOST_TRACES, nameOfPoint, type Panel, type Subject, type Tool } from './tool.ts';

export function isSpectrum(dataset: Dataset): boolean {
  return spectralPlaneOf(dataset) !== undefined;
}

function isPumpProbe(dataset: Dataset): boolean {
  return delayAxisOf(dataset) === dataset.axes.at(-2) && dataset.axes.at(-1)?.name === 'detection';
}

/** Cuts with the axis on one side fixed at each point. */
function straightCuts(subject: Subject, side: 0 | 1, title: string): Panel {
  const map = subject.cut();
  const { name, label } = map.axes[side];
  const curves = subject.points.map((point) => ({
    name: `${subject.points.length > 1 ? '' : `${label} = `}${subject.describe(side, point[side])}`,
    dataset: cutAt(map, { [name]: point[side] }),
  }));
  return { title, caption: subject.caption(), curves };
}

function crossAt({ source }: Subject, [x, y]: Point, colour: number): Mark[] {
  const [across, up] = source.axes.slice(-2).map(extentOf);
  return [
    { kind: 'path', colour, points: across.map((end) => [end, y]) },
    { kind: 'path', colour, points: up.map((end) => [x, end]) },
  ];
}

export const STRAIGHT_CUTS: Tool = {
  name: 'cuts',
  labelFor: (dataset) => (isPumpProbe(dataset) ? 'Spectra and kinetics' : 'Horizontal and vertical cuts'),
  suits: ({ axes }) => axes.slice(-2).every((axis) => !axis.entries),
  mostPoints: MOST_TRACES,
  examine(subject) {
    const panels = isPumpProbe(subject.source)
      ? [straightCuts(subject, 0, 'Spectra'), straightCuts(subject, 1, 'Kinetics')]
      : [straightCuts(subject, 1, 'Horizontal cut'), straightCuts(subject, 0, 'Vertical cut')];
    return { panels, marks: subject.points.flatMap((point, index) => crossAt(subject, point, index)) };
  },
};

function slantedCut(subject: Subject, title: string, name: string, [from, to]: readonly Point[]): Panel {
  return { title, caption: subject.caption(), curves: [{ name, dataset: lineCut(subject.cut(), from, to) }] };
}

export const DIAGONAL_CUTS: Tool = {
  name: 'diagonals',
  labelFor: () => 'Diagonal and antidiagonal cuts',
  suits: isSpectrum,
  mostPoints: 1,
  defaultPoints(dataset, picks) {
    if (picks.length > 0) return picks;
    const [across, up] = dataset.axes.slice(-2).map(extentOf);
    if (across[0] >= up[1] || up[0] >= across[1]) return [];
    return [strongestOnDiagonal(dataset)];
  },
  examine(subject) {
    const [point] = subject.points;
    const [diagonal, antidiagonal] = ([1, -1] as const).map((slope) =>
      diagonalEnds(subject.source, slope, point),
    );
    return {
      panels: [
        slantedCut(subject, 'Diagonal cut', 'Diagonal', diagonal),
        slantedCut(subject, 'Antidiagonal cut', 'Antidiagonal', antidiagonal),
      ].map((panel) => ({
        ...panel,
        caption: [`through ${nameOfPoint(subject, point)}`, panel.caption].filter(Boolean).join(', '),
      })),
      marks: [diagonal, antidiagonal].map((points) => ({ kind: 'path', colour: 0, points })),
    };
  },
};

/** Over all maps, so that the cuts stay put as the waiting time changes. */
function strongestOnDiagonal(dataset: Dataset): Point {
  const { axes, re } = lineCut(dataset, ...diagonalEnds(dataset, 1));
  const { values } = axes[axes.length - 1];
  const frequency = values[strongestIndex(re) % values.length];
  return [frequency, frequency];
}

export const LINE_CUT: Tool = {
  name: 'line',
  labelFor: () => 'Cut along a line',
  suits: isSpectrum,
  mostPoints: 2,
  defaultPoints(dataset, picks) {
    const [[left, right], [bottom, top]] = dataset.axes.slice(-2).map(extentOf);
    const corners: Point[] = [
      [right, top],
      [left, bottom],
    ];
    return [...corners, ...picks].slice(-2);
  },
  examine(subject) {
    const name = subject.points.map((point) => nameOfPoint(subject, point)).join(' to ');
    return {
      panels: [slantedCut(subject, 'Line cut', name, subject.points)],
      marks: [{ kind: 'path', colour: 0, points: subject.points }],
      summary: 'Drag across the map to draw the line.',
    };
  },
};
