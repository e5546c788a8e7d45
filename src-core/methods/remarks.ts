/** What a theory has to say beside its solver's answers. */
import { forEachEntry, type SparseMatrix } from '../numerics/sparse.ts';
import type { Diagnostics, SignalRequest, Solver } from './solver.ts';
import type { Model } from './theory.ts';

export interface Remarks extends Omit<Diagnostics, 'errorEstimate'> {
  /** What to do if a population or a linear spectrum comes out negative. */
  readonly ifNegative: string;
}

/** Negative values below this share of the largest are lost in a plot. */
const NOTICEABLE = 2e-3;

function isOccupation(observable: SparseMatrix): boolean {
  let holds = true;
  forEachEntry(observable, (row, column, re, im) => (holds &&= row === column && re > 0 && im === 0));
  return holds;
}

/** Im P of such a request is an absorption or, with the other sign, an emission spectrum. */
function isLinearSpectrum({ pulses, detector, isMagnetic }: SignalRequest): boolean {
  const [{ envelope, interactions, amplitude }] = pulses;
  const isPlain = !envelope && amplitude.im === 0 && interactions.join() === '1,0';
  return pulses.length === 1 && isPlain && detector.kind === 'spectrum' && !isMagnetic;
}

function watching(solver: Solver, remarks: Remarks): Solver {
  const lowest = { population: 0, spectrum: 0 };
  return {
    integrals: solver.integrals?.bind(solver),
    release: solver.release?.bind(solver),
    driven: solver.driven?.bind(solver),
    rates: solver.rates?.bind(solver),
    steadyState: solver.steadyState?.bind(solver),
    signal(request, progress) {
      const signal = solver.signal(request, progress);
      if (isLinearSpectrum(request) && request.isotropic) {
        const [least, most] = [Math.min, Math.max].map((pick) => signal.im.reduce((a, b) => pick(a, b), 0));
        lowest.spectrum = Math.min(lowest.spectrum, -Math.min(-least, most) / Math.max(-least, most) || 0);
      }
      return signal;
    },
    expectations(density, observables, times, progress) {
      const values = solver.expectations(density, observables, times, progress);
      const counts = observables.map(isOccupation);
      values.re.forEach(
        (value, at) => counts[at % counts.length] && (lowest.population = Math.min(lowest.population, value)),
      );
      return values;
    },
    diagnostics() {
      const own = solver.diagnostics();
      const losses = Object.entries(lowest)
        .filter(([, value]) => value < -NOTICEABLE)
        .map(
          ([name, value]) =>
            `A ${name} goes negative, to ${value.toPrecision(1)}${name === 'spectrum' ? ' of its peak' : ''}. ${remarks.ifNegative}`,
        );
      return {
        ...own,
        settings: { ...own.settings, ...remarks.settings },
        warnings: [...own.warnings, ...remarks.warnings, ...losses],
        citations: [...remarks.citations, ...own.citations],
      };
    },
  };
}

export function withRemarks(model: Model, remarks: Remarks): Model {
  return {
    system: model.system,
    solver: (findings, trajectories) => watching(model.solver(findings, trajectories), remarks),
    release: () => model.release(),
  };
}
