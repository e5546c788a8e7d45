/** The free decay of a single state, as in a linear spectrum. Moving it forwards needs no covector at any later time. */
import { groupedBy } from '../../data/collections.ts';
import { addScaled, copyInto } from '../../numerics/algebra.ts';
import { ONE } from '../../numerics/complex.ts';
import { type Matrix, transposeOf, uninitialized } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { denseOperator } from '../../numerics/operator.ts';
import { partOf, type Progress, type SignalRequest } from '../solver.ts';
import type { States } from './crossing.ts';
import type { DensityNetwork } from './density-network.ts';
import type { Tail } from './readout.ts';

export function canObserve(outputs: States, { delays }: SignalRequest): boolean {
  return (
    delays.length === 0 && [...outputs].every(([{ space }, state]) => space.observer && state.columns === 1)
  );
}

/** Adds to each channel's column its signal at the tail's times, or else at the detector's frequencies. */
export function addObservedDecays(
  channels: readonly Matrix[],
  outputs: States,
  { taps }: DensityNetwork,
  {
    request,
    tail,
    progress,
  }: { readonly request: SignalRequest; readonly tail: Tail; readonly progress: Progress },
): void {
  const frequencies = 'frequencies' in request.detector ? request.detector.frequencies : [];
  const groups = [...groupedBy(outputs.keys(), (node) => node.space)];
  groups.forEach(([{ size, observer }, nodes], group) =>
    withScope((scope) => {
      const states = uninitialized(scope, size, nodes.length);
      const covectors = uninitialized(scope, observer!.leadingRows, nodes.length);
      nodes.forEach((node, column) => {
        copyInto(states.columnRange(column, 1), outputs.get(node)!);
        copyInto(covectors.columnRange(column, 1), taps.get(node)!.covector.rowRange(0, covectors.rows));
      });
      const readers = denseOperator(scope, transposeOf(scope, covectors));
      const values = uninitialized(scope, channels[0].rows, nodes.length ** 2);
      const report = partOf(progress, group, groups.length);
      if (tail.times) observer!.observe(values, readers, states, tail.times, report);
      else
        observer!.observeSpectrum(
          values,
          readers,
          states,
          { frequencies, damping: request.broadening },
          report,
        );
      nodes.forEach((node, own) =>
        addScaled(channels[taps.get(node)!.channel], values.columnRange(own * (nodes.length + 1), 1), ONE),
      );
    }),
  );
}
