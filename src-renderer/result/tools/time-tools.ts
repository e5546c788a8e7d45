import { delayAxisOf, indexNear, refuse } from '../../../src-core/data/analysis/axes.ts';
import {
  beatingOf,
  type BeatingPlan,
  planBeating,
  strongestBeat,
} from '../../../src-core/data/analysis/beating.ts';
import { centreLines, slopesOf } from '../../../src-core/data/analysis/centre-line.ts';
import { cutAt, type Point } from '../../../src-core/data/analysis/cuts.ts';
import type { Axis, Dataset } from '../../../src-core/data/result.ts';
import type { Mark } from '../../../src-core/formats/plot/figure.ts';
import { formatNumber } from '../../../src-core/formats/plot/labels.ts';
import { remembered } from '../remembered.ts';
import { isSpectrum } from './cut-tools.ts';
import { coordinatesOf, type Curve, MOST_TRACES, nameOfPoint, type Subject, type Tool } from './tool.ts';

/** The axis along which maps are followed: the waiting time or, if that has one value, a swept parameter. */
function seriesAxisOf(dataset: Dataset): Axis | undefined {
  const leading = dataset.axes.slice(0, -2).filter((axis) => !axis.entries);
  return leading.filter(({ values }) => values.length > 1).at(-1) ?? leading.at(-1);
}

function isSeries(dataset: Dataset): boolean {
  return isSpectrum(dataset) && seriesAxisOf(dataset) !== undefined;
}

/** The maps along an axis. Remembered, because cutting any axis but the first copies them. */
function seriesOf(subject: Subject, { name }: Axis): Dataset {
  return remembered(subject.source, 'series', [name, subject.caption(name)], () => subject.cut(name));
}

function windowAround([x, y]: Point, width: number, colour: number): Mark {
  const corners = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [-1, -1],
  ];
  return {
    kind: 'path',
    colour,
    points: corners.map(([across, up]) => [x + (across * width) / 2, y + (up * width) / 2]),
  };
}

export const PEAK_TRACES: Tool = {
  name: 'traces',
  labelFor: () => 'Peak traces',
  suits: isSeries,
  mostPoints: MOST_TRACES,
  examine(subject) {
    const axis = seriesAxisOf(subject.source)!;
    const { traceWidth = 0 } = subject.choices;
    const curves = subject.points.map((point) => ({
      name: nameOfPoint(subject, point),
      dataset: cutAt(seriesOf(subject, axis), coordinatesOf(subject, point), traceWidth),
    }));
    const averaging =
      traceWidth > 0 && `mean over ${formatNumber(traceWidth)} ${subject.source.axes.at(-1)!.unit}`;
    return {
      panels: [
        {
          title: 'Peak traces',
          caption: [subject.caption(axis.name), averaging].filter(Boolean).join(', '),
          curves,
        },
      ],
      marks:
        traceWidth > 0 ? subject.points.map((point, index) => windowAround(point, traceWidth, index)) : [],
      summary: 'Shift-click adds a peak.',
    };
  },
};

export const CENTRE_LINE: Tool = {
  name: 'slope',
  labelFor: () => 'Centre-line slope',
  suits: (dataset) => isSeries(dataset) && delayAxisOf(dataset)?.name === 'waitingTime',
  mostPoints: 1,
  examine(subject) {
    const axis = seriesAxisOf(subject.source)!;
    const series = seriesOf(subject, axis);
    const options = { near: subject.points[0], threshold: subject.choices.threshold };
    const lines = remembered(series, 'centre lines', [...options.near, options.threshold], () =>
      centreLines(series, options),
    );
    const { points, fit, slope } = lines[subject.indexOf(axis)] ?? lines[0];
    const curves = [
      { name: `Peak near ${nameOfPoint(subject, options.near)}`, dataset: slopesOf(series, lines) },
    ];
    return {
      panels: [{ title: 'Centre-line slope', caption: subject.caption(axis.name), curves }],
      marks: [
        { kind: 'path', points: fit },
        { kind: 'dots', points },
      ],
      summary: Number.isNaN(slope)
        ? 'No slope here: the peak is too narrow for the grid, or lies on its edge.'
        : `Slope ${formatNumber(Number(slope.toFixed(3)))} from ${points.length} points.`,
    };
  },
};

function describePlan({ lifetimes, timeAxis, resolution, unit }: BeatingPlan): string {
  const decays = lifetimes.map((lifetime) => formatNumber(lifetime, 3)).join(', ');
  const subtracted = decays ? `decays of ${decays} ${timeAxis.unit}`.trim() : 'a constant';
  return `Subtracted ${subtracted}. Resolution ${`${formatNumber(resolution, 2)} ${unit}`.trim()}.`;
}

function beatingSpectra(subject: Subject, series: Dataset, plan: BeatingPlan): Curve[] {
  return subject.points.map((point) => {
    const { [plan.timeAxis.name]: time, ...frequencies } = coordinatesOf(subject, point);
    const name = time === undefined ? nameOfPoint(subject, point) : subject.describe(1, point[1]);
    return { name, dataset: beatingOf(cutAt(series, frequencies), plan) };
  });
}

export const BEATING: Tool = {
  name: 'beating',
  labelFor: () => 'Beating map',
  suits: (dataset) => delayAxisOf(dataset) !== undefined && dataset.axes.at(-1)?.name === 'detection',
  mostPoints: MOST_TRACES,
  examine(subject) {
    const { beating, beatingFrequency, beatingPart: part = 'absolute' } = subject.choices;
    const axis = delayAxisOf(subject.source) ?? refuse('This result has no waiting time.');
    const series = seriesOf(subject, axis);
    const plan = remembered(series, 'plan', [beating], () => planBeating(series, beating));
    const curves = beatingSpectra(subject, series, plan);
    const findings = {
      panels: [{ title: 'Beating spectrum', caption: subject.caption(axis.name), curves }],
      marks: [],
      summary: describePlan(plan),
    };
    if (!isSpectrum(series)) {
      const dataset = remembered(plan, 'map', [], () => beatingOf(series, plan));
      return { ...findings, replacement: { dataset, part } };
    }
    const [frequencies] = curves[0].dataset.axes;
    const frequency =
      beatingFrequency ??
      remembered(plan, 'strongest', [], () => plan.frequencies[strongestBeat(series, plan)]);
    // A frequency chosen on other data may lie beyond what these resolve.
    const reach = plan.frequencies[plan.frequencies.length - 1];
    const chosen = Float64Array.of(Math.min(Math.max(frequency, plan.frequencies[0]), reach));
    const dataset = remembered(plan, 'map', [chosen[0]], () => beatingOf(series, plan, chosen));
    const index = indexNear(frequencies, chosen[0]);
    const values = frequencies.values.map((value, own) => (own === index ? chosen[0] : value));
    return {
      ...findings,
      replacement: { dataset, part },
      slider: { axis: { ...frequencies, values }, index },
    };
  },
};
