/** What a run by pure states says about itself. */
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { Diagnostics } from '../solver.ts';
import type { Ensemble } from './ensemble.ts';

const PAPERS = {
  varvelo:
    'L. Varvelo, J. K. Lynd and D. I. G. Bennett (2021), Formally exact simulations of mesoscale exciton dynamics in molecular materials',
  chen: 'L. Chen, D. I. G. Bennett and A. Eisfeld (2022), Calculating nonlinear response functions for multidimensional electronic spectroscopy using dyadic non-Markovian quantum state diffusion',
  gera: 'T. Gera et al. (2023), Simulating optical linear absorption for mesoscale molecular aggregates: an adaptive hierarchy of pure states approach',
  citty:
    'B. Citty, J. K. Lynd et al. (2024), MesoHOPS: size-invariant scaling calculations of multi-excitation open quantum systems',
};

/** An expansion given by hand is warned of beyond this error. */
const POOR_EXPANSION = 0.1;

/** What the signals so far have used. */
export interface Used {
  signalError: number;
  order?: number;
  window?: { readonly time: number; readonly isCutShort: boolean };
  relaxationTime?: number;
}

const rounded = (value: number) => Number(value.toPrecision(3));

function warningsOf({ space }: Ensemble, { baths }: QuantumSystem, used: Used, tolerance: number): string[] {
  const worst = [...new Set(space.network.baths)].reduce(
    (most, { expansion }) => Math.max(most, expansion.error),
    0,
  );
  // A true spectrum is never negative, so what is clipped from an expansion of one is within that expansion's error.
  const isFaithful =
    space.method.expansion === 'auto' &&
    worst <= tolerance &&
    baths.every(({ bath }) => bath.given.length === 0);
  const warnings = [
    !isFaithful &&
      space.clipped > tolerance / 4 &&
      `The noise spectrum is negative for ${(100 * space.clipped).toPrecision(2)}% of its area, which was clipped. That changes the bath. Use more bath terms, or leave them automatic.`,
    worst > POOR_EXPANSION &&
      `The bath terms miss the bath's spectrum by about ${worst.toPrecision(1)}. Use more, or leave them automatic.`,
    used.window?.isCutShort &&
      `Some line may be too narrow to follow until it has decayed, so it was widened by fading out after ${rounded(used.window.time)}. Set "window", or give the experiment a "broadening".`,
    space.method.singleTrajectory !== undefined &&
      'This is a single trajectory, and not the mean that is measured.',
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

export function reportOf(
  ensemble: Ensemble,
  system: QuantumSystem,
  used: Used,
  tolerance: number,
): Diagnostics {
  const { space, sizes, numbers } = ensemble;
  const { bounds } = space;
  return {
    settings: {
      equation: numbers ? space.method.equation : 'linear, without noise',
      depth: space.auxiliaries.depth,
      expansion: [...new Set([...new Set(space.network.baths)].map(({ expansion }) => expansion.name))].join(
        ', ',
      ),
      timeStep: rounded(space.step),
      basis: bounds ? 'adaptive' : 'full',
      ...(bounds && {
        auxiliaryError: rounded(bounds.auxiliary),
        stateError: rounded(bounds.state),
        states: sizes.states,
      }),
      auxiliaries: sizes.auxiliaries,
      ...(numbers && { noiseClipped: rounded(space.clipped) }),
      ...(used.window && { window: rounded(used.window.time) }),
      ...(used.relaxationTime && { relaxationTime: rounded(used.relaxationTime) }),
    },
    errorEstimate: used.signalError,
    warnings: [...system.warnings, ...warningsOf(ensemble, system, used, tolerance)],
    citations: [
      PAPERS.citty,
      ...(used.order ? [PAPERS.chen] : []),
      ...(bounds ? [used.order ? PAPERS.gera : PAPERS.varvelo] : []),
    ],
  };
}
