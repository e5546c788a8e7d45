/** From a dataset and the user's choices to the figures on screen. */
import { range as countUpTo } from 'd3-array';
import { refuse } from '../../src-core/data/analysis/axes.ts';
import { checkComparable, onValuesOf } from '../../src-core/data/analysis/compare.ts';
import type { Point } from '../../src-core/data/analysis/cuts.ts';
import { type Part, partOf } from '../../src-core/data/analysis/parts.ts';
import { shownIn, type SpectralUnit } from '../../src-core/data/analysis/spectral-units.ts';
import { InputError } from '../../src-core/data/input-error.ts';
import type { Dataset } from '../../src-core/data/result.ts';
import { withColourLimit, withCompared, zoomed } from '../../src-core/formats/plot/adjust.ts';
import { hasCells } from '../../src-core/formats/plot/cells.ts';
import {
  captionOf,
  cutAxes,
  type Figure,
  figureOf,
  type LinesFigure,
  linesFigureOf,
  type Mark,
  type View,
} from '../../src-core/formats/plot/figure.ts';
import { remembered } from './remembered.ts';
import { cutAlike, picksOn, pointsFor, type Setting, shownValue, subjectOf } from './subject.ts';
import type { Findings, Panel, Tool } from './tools/tool.ts';
import { colourKeyOf, zoomKeyOf } from './view-choices.ts';

/** A line that is straight in frequency bends on axes in nm, so it is drawn in pieces. */
const PATH_PIECES = 24;

export interface Overlaid {
  readonly name: string;
  readonly dataset: Dataset;
}

export interface Scene {
  readonly main: Figure;
  /** What the main figure draws, in its own units. */
  readonly drawn: Dataset;
  readonly panels: readonly { readonly title: string; readonly figure: LinesFigure }[];
  readonly points: readonly Point[];
  readonly findings?: Findings;
  /** Why the analysis cannot be made. */
  readonly toolProblem?: string;
  /** Why the other run cannot be laid over this one. */
  readonly overlayProblem?: string;
}

/** Data that do not allow a step are no fault of the program; the reason is shown in its place. */
export function attempt<Value>(step: () => Value): { value?: Value; problem?: string } {
  try {
    return { value: step() };
  } catch (error) {
    if (error instanceof InputError) return { problem: error.message };
    throw error;
  }
}

function figureIn(dataset: Dataset, unit: SpectralUnit, view: View): Figure {
  return figureOf(
    remembered(dataset, 'unit', [unit], () => shownIn(dataset, unit)),
    view,
  );
}

function mapView(dataset: Dataset, part: Part): View {
  return { kind: 'map', part, along: 0, indices: dataset.axes.map(() => 0), sharedScale: false };
}

function mainFigure(setting: Setting, findings: Findings | undefined): Figure {
  const { dataset, view, unit } = setting;
  if (!findings?.replacement) return figureIn(dataset, unit, view);
  const { dataset: map, part } = findings.replacement;
  const figure = figureIn(map, unit, mapView(map, part));
  return { ...figure, caption: [findings.panels[0].caption, figure.caption].filter(Boolean).join(', ') };
}

/** The other run's figure, cut where this one is, with a line for each of this one's that it has too. */
function overlaidFigure(setting: Setting, other: Dataset): Figure {
  const { dataset, view, unit } = setting;
  const cuts = cutAxes(dataset, view);
  const cut = cutAlike(setting, other, cuts);
  if (view.kind === 'map' && dataset.axes.slice(-2).some((axis) => axis.entries))
    refuse('Cells have no contours. Choose Difference, or Lines.');
  if (view.kind === 'map') return figureIn(cut, unit, mapView(cut, view.part));
  const drawnAxes = dataset.axes.filter((_axis, position) => !cuts.includes(position));
  const along = drawnAxes.indexOf(dataset.axes[view.along]);
  const lineView = { ...mapView(cut, view.part), kind: 'lines', along } as const;
  if (drawnAxes.length < 2) return figureIn(cut, unit, lineView);
  const legendAxis = drawnAxes[1 - along];
  const shared =
    onValuesOf(cut, 1 - along, legendAxis) ?? refuse(`It shares no value of ${legendAxis.label}.`);
  const figure = figureIn(shared, unit, lineView);
  if (figure.kind === 'map' || figure.lines.length > 1) return figure;
  return { ...figure, lines: [{ ...figure.lines[0], name: captionOf(shared, lineView, [1 - along]) }] };
}

function panelFigure({ caption, curves }: Panel, unit: SpectralUnit, part: Part): LinesFigure {
  const shown = curves.map(({ dataset }) => partOf(shownIn(dataset, unit), part));
  const lines = shown.map(({ re, standardError }, index) => ({
    name: curves[index].name,
    values: re,
    standardError,
  }));
  return linesFigureOf(shown[0], shown[0].axes[0], lines, caption);
}

function subdivided(points: readonly Point[]): Point[] {
  const between = ([x, y]: Point, [nextX, nextY]: Point) =>
    countUpTo(1, PATH_PIECES + 1).map((piece): Point => [
      x + ((nextX - x) * piece) / PATH_PIECES,
      y + ((nextY - y) * piece) / PATH_PIECES,
    ]);
  return points.flatMap((point, index) => (index === 0 ? [point] : between(points[index - 1], point)));
}

/** The marks in the units on screen. A map over other axes than the dataset's gets a line at each detection frequency. */
function shownMarks({ dataset, unit }: Setting, drawn: Dataset, marks: readonly Mark[]): Mark[] {
  const [x] = drawn.axes.slice(-2);
  const isOwn = x.name === dataset.axes.at(-2)?.name;
  const across = (mark: Mark): Mark => ({
    ...mark,
    kind: 'path',
    points: [x.values[0], x.values[x.values.length - 1]].map((end) => [end, mark.points[0][1]]),
  });
  return (isOwn ? marks : marks.map(across)).map((mark) => ({
    ...mark,
    points: (mark.kind === 'path' ? subdivided(mark.points) : mark.points).map((point): Point => [
      shownValue(drawn, unit, 0, point[0]).value,
      shownValue(drawn, unit, 1, point[1]).value,
    ]),
  }));
}

function panelsOf({ unit, view }: Setting, findings: Findings | undefined): LinesFigure[] {
  return (
    findings?.panels.map((panel) => panelFigure(panel, unit, findings.replacement?.part ?? view.part)) ?? []
  );
}

/** The other run's figures, main one first, from the same analysis at the same points and beating frequency. */
function overlaidFigures(
  setting: Setting,
  other: Dataset,
  tool: Tool | undefined,
  points: readonly Point[],
  own: Findings | undefined,
): Figure[] {
  checkComparable(setting.dataset, other);
  const beatingFrequency = own?.slider?.axis.values[own.slider.index];
  const alike = { ...setting, choices: { ...setting.choices, beatingFrequency } };
  const findings = own && tool?.examine(subjectOf(alike, other, points));
  const slider = findings?.slider;
  if (slider && slider.axis.values[slider.index] !== beatingFrequency)
    refuse('Its time steps do not resolve this beating frequency.');
  const main = findings?.replacement ? mainFigure(setting, findings) : overlaidFigure(setting, other);
  return [main, ...panelsOf(setting, findings)];
}

export function sceneOf(setting: Setting, tool?: Tool, overlaid?: Overlaid): Scene {
  const { dataset, view, choices } = setting;
  const picks = view.kind === 'map' ? picksOn(setting).slice(-1) : [];
  const points = tool ? pointsFor(setting, tool) : picks;
  const { value: findings, problem: toolProblem } = attempt(() =>
    tool?.examine(subjectOf(setting, dataset, points)),
  );
  const others = attempt(
    () => overlaid && overlaidFigures(setting, overlaid.dataset, tool, points, findings),
  );
  const [main, ...panels] = [mainFigure(setting, findings), ...panelsOf(setting, findings)].map(
    (own, index) => {
      const figure = overlaid && others.value ? withCompared(own, others.value[index], overlaid.name) : own;
      return zoomed(figure, choices.zooms?.[zoomKeyOf(figure)], view.sharedScale);
    },
  );

  const drawn = findings?.replacement?.dataset ?? dataset;
  const rings = points.map((point, index): Mark => ({
    kind: 'point',
    points: [point],
    colour: tool && tool.mostPoints > 2 ? index : undefined,
  }));
  const { hidesContours, isStretched } = choices;
  return {
    main:
      main.kind === 'map'
        ? {
            ...withColourLimit(main, choices.colourLimits?.[colourKeyOf(main)]),
            hidesContours,
            isStretched,
            marks: hasCells(main) ? [] : shownMarks(setting, drawn, [...(findings?.marks ?? []), ...rings]),
          }
        : main,
    drawn,
    panels: panels.flatMap((figure, index) =>
      figure.kind === 'lines' && findings ? [{ title: findings.panels[index].title, figure }] : [],
    ),
    points,
    findings,
    toolProblem,
    overlayProblem: others.problem && `${overlaid?.name} cannot be laid over this. ${others.problem}`,
  };
}
