/**
 * Time zero t₀ and a Gaussian instrument response G: the signal at a measured delay d is ∫ G(d − t₀ − t) S(t) dt. The
 * integral is taken on Gauss-Legendre panels with an edge at t = 0, where S may jump, and neighbouring delays share them.
 */
import type { Stencil } from '../data/analysis/stencils.ts';
import { entryOf } from '../data/collections.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';

const FWHM_PER_SIGMA = Math.sqrt(8 * Math.LN2);
/** In standard deviations. G has 6e-7 of its area beyond. */
const REACH = 5;
const WIDEST_PANEL = 4;
const NODES = 10;

export interface Timing {
  readonly timeZero?: number;
  readonly responseFwhm?: number;
  /** How many panels take the place of the widest one, for a signal that beats within the response. */
  readonly refinement: number;
  /** Whether the study has no negative times. The signal is then zero there. */
  readonly startsAtZero: boolean;
}

/** The times at which to compute the model, and for each delay its weights on them. */
export interface Sampling {
  readonly times: number[];
  readonly stencils: Stencil[];
}

function convolving(
  centres: readonly number[],
  sigma: number,
  { refinement, startsAtZero }: Timing,
): Sampling {
  const { nodes, weights } = gaussLegendre(NODES);
  const width = (WIDEST_PANEL * sigma) / refinement;
  const times: number[] = [];
  const firstIndices = new Map<number, number>();
  const addPanel = (panel: number) => times.push(...nodes.map((node) => width * (panel + node))) - NODES;
  const stencils = centres.map((centre) => {
    const stencil: [number, number][] = [];
    const earliest = Math.max(Math.floor((centre - REACH * sigma) / width), startsAtZero ? 0 : -Infinity);
    for (let panel = earliest; panel * width < centre + REACH * sigma; panel++) {
      const first = entryOf(firstIndices, panel, () => addPanel(panel));
      weights.forEach((weight, node) => {
        const density =
          Math.exp(-0.5 * ((times[first + node] - centre) / sigma) ** 2) / Math.sqrt(2 * Math.PI);
        stencil.push([first + node, (density * weight * width) / sigma]);
      });
    }
    return stencil;
  });
  return { times, stencils };
}

function shifting(centres: readonly number[], { startsAtZero }: Timing): Sampling {
  const times: number[] = [];
  const stencils = centres.map((time): Stencil =>
    startsAtZero && time < 0 ? [] : [[times.push(time) - 1, 1]],
  );
  return { times, stencils };
}

/** `delays` ascend, and so do the times. */
export function samplingOf(delays: readonly number[], timing: Timing): Sampling {
  const centres = delays.map((delay) => delay - (timing.timeZero ?? 0));
  const { times, stencils } = timing.responseFwhm
    ? convolving(centres, timing.responseFwhm / FWHM_PER_SIGMA, timing)
    : shifting(centres, timing);
  return { times: times.length > 0 ? times : [0], stencils };
}
