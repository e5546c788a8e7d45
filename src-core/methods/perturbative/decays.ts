/** Covectors moved backwards over the free decay, as a row for each time or frequency of the detector. */
import { entryOf } from '../../data/collections.ts';
import { type Matrix, transposeOf, uninitialized } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import type { Space, Step } from '../propagators/space.ts';
import type { Tap } from './density-network.ts';
import type { Pass } from './engine.ts';
import type { Tail } from './readout.ts';

/** Rows by the name of their tap. */
class Shelf {
  private readonly scope = new Scope();
  private readonly known = new Map<string, Matrix>();

  rowsOf({ name, covector }: Tap, count: number, stepIn: (scope: Scope) => Step): Matrix {
    return entryOf(this.known, name, () =>
      withScope((work) => {
        const columns = uninitialized(work, covector.rows, count);
        stepIn(work)(columns, covector);
        return transposeOf(this.scope, columns);
      }),
    );
  }

  release(): void {
    this.known.clear();
    this.scope.release();
  }
}

export type DecayRows = (tap: Tap, space: Space, tail: Tail) => Matrix;

/** Spectra are kept for all the signals of an experiment, which share their detector. Of times, the last set is kept. */
export class Decays {
  private readonly spectra = new Map<string, Shelf>();
  private readonly timed = new Shelf();

  during({ request, timeline }: Pass): DecayRows {
    const { detector, broadening, isotropic, isMagnetic } = request;
    if (detector.kind === 'spectrum') {
      const { frequencies } = detector;
      const shelf = entryOf(
        this.spectra,
        JSON.stringify([detector, broadening, isotropic, isMagnetic]),
        () => new Shelf(),
      );
      return (tap, space) =>
        shelf.rowsOf(tap, frequencies.length, (scope) =>
          space.transposed().transform(scope, frequencies, broadening),
        );
    }
    let shelved = '';
    return (tap, space, { times = [] }) => {
      const key = `${times.length} ${timeline.keyOf(times[0])}`;
      if (key !== shelved) this.timed.release();
      shelved = key;
      return this.timed.rowsOf(tap, times.length, (scope) => space.transposed().evolution(scope, times));
    };
  }

  release(): void {
    for (const shelf of [this.timed, ...this.spectra.values()]) shelf.release();
  }
}
