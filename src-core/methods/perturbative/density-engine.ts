/** The signal of a density matrix. The trace is taken first: detection moves backwards once, for all delays. */
import { multiplyInto, product } from '../../numerics/algebra.ts';
import { type Matrix, transposeOf, uninitialized, zeros } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import type { Space } from '../propagators/space.ts';
import { detectorLength, partOf, type Progress, type SignalRequest } from '../solver.ts';
import { type Leg, placed } from './arrivals.ts';
import type { States } from './crossing.ts';
import { type DensityModel, type DensityNetwork, densityNetwork } from './density-network.ts';
import type { Engine, Pass } from './engine.ts';
import { type Node, reachOf } from './network.ts';
import { addObservedDecays, canObserve } from './observed-decay.ts';
import { addTail, type Readout, readoutOf, type Tail } from './readout.ts';
import { arrivalsAt, type Finale, inChunks, sweepDelays, type SweepSetting } from './sweep.ts';

/** Covectors moved backwards over the free decay. Most clusters end at the same t, so the last set is kept. */
class Decays {
  readonly scope = new Scope();
  private readonly pass: Pass;
  private readonly known = new Map<Matrix, Matrix>();
  private key = '';

  constructor(pass: Pass) {
    this.pass = pass;
  }

  /** A row for each time or frequency of the tail. */
  rowsOf(covector: Matrix, space: Space, { times }: Tail): Matrix {
    const key = times ? `${times.length} ${this.pass.timeline.keyOf(times[0])}` : '';
    if (key !== this.key) {
      this.key = key;
      this.known.clear();
      this.scope.release();
    }
    if (!this.known.has(covector))
      this.known.set(covector, this.compute(covector, space.transposed(), times));
    return this.known.get(covector)!;
  }

  private compute(covector: Matrix, backwards: Space, times: Tail['times']): Matrix {
    const { detector, broadening } = this.pass.request;
    return withScope((work) => {
      const columns = uninitialized(work, covector.rows, times?.length ?? detectorLength(detector));
      const frequencies = 'frequencies' in detector ? detector.frequencies : [];
      const step = times
        ? backwards.evolution(work, times)
        : backwards.transform(work, frequencies, broadening);
      step(columns, covector);
      return transposeOf(this.scope, columns);
    });
  }
}

class Detection {
  private readonly network: DensityNetwork;
  private readonly channels: readonly Matrix[];
  private readonly pass: Pass;
  private readonly decays: Decays;
  readonly setting: SweepSetting;

  constructor(network: DensityNetwork, channels: readonly Matrix[], pass: Pass, decays: Decays) {
    this.network = network;
    this.channels = channels;
    this.pass = pass;
    this.decays = decays;
    this.setting = { ...pass, network: network.nodes, damping: pass.request.broadening, allowsConvoys: true };
  }

  finish(finale: Finale, progress: Progress): void {
    const readout = readoutOf(finale, this.pass.request, this.pass.timing);
    finale.batches.forEach((legs, index) => {
      withScope((scope) =>
        this.addBatch(scope, finale, readout, legs, partOf(progress, index, finale.batches.length)),
      );
    });
  }

  private addBatch(
    scope: Scope,
    finale: Finale,
    readout: Readout,
    legs: readonly Leg[],
    progress: Progress,
  ): void {
    const { inputs } = finale;
    const { basis, mixing } = arrivalsAt(scope, finale, legs, this.setting);
    const responses = this.channels.map((channel) => zeros(scope, channel.columns, basis.columns));
    inChunks(finale, basis, progress, (start, width) => {
      const parts = responses.map((response) => response.columnRange(start, width));
      this.respond(parts, inputs.statesIn(basis.columnRange(start, width)), finale, readout, progress);
    });

    responses.forEach((response, channel) => {
      withScope((work) => {
        const rows = mixing
          ? product(work, mixing, transposeOf(work, response))
          : transposeOf(work, response);
        for (const { leg, column } of placed(legs)) {
          const own = rows.rowRange(column, leg.bundle.width);
          for (const { point, coefficients } of leg.travellers)
            multiplyInto(this.channels[channel].rowRange(point, 1), coefficients, own, true);
        }
      });
    });
  }

  /** Writes each channel's detected values, as rows, for a batch of states that enter the last cluster. */
  private respond(
    responses: readonly Matrix[],
    inputs: States,
    { crossing }: Finale,
    readout: Readout,
    progress: Progress,
  ): void {
    const { fractions, offsets, tail } = readout;
    const width = responses[0].columns;
    withScope((scope) => {
      const samples = responses.map(() => zeros(scope, 1, offsets.at(-1)! * width));
      const decayed = responses.map(() => zeros(scope, tail?.factors.rows ?? 0, width));
      const take = (node: Node, panel: number, slices: Matrix) => {
        const { channel, covector } = this.network.taps.get(node)!;
        const out = samples[channel].columnRange(offsets[panel] * width, slices.columns);
        multiplyInto(out, covector.reshaped(1, covector.rows), slices, true);
      };
      const finish = (outputs: States) => {
        const { request } = this.pass;
        if (tail && canObserve(outputs, request))
          return addObservedDecays(decayed, outputs, this.network, { request, tail, progress });
        for (const [node, state] of tail ? outputs : []) {
          const { channel, covector } = this.network.taps.get(node)!;
          multiplyInto(decayed[channel], this.decays.rowsOf(covector, node.space, tail!), state, true);
        }
      };
      crossing.run(inputs, width, finish, { fractions, take });
      responses.forEach((response, channel) => {
        readout.fill(response, samples[channel].reshaped(offsets.at(-1)!, width));
        if (tail) addTail(response, decayed[channel], tail);
      });
    });
  }
}

export function densityEngine(scope: Scope, model: DensityModel, request: SignalRequest): Engine {
  const network = densityNetwork(scope, model, request);
  return {
    reach: reachOf(network.nodes),
    transformsGaps: true,
    addSignal(channels, pass, progress) {
      const decays = new Decays(pass);
      const detection = new Detection(network, channels, pass, decays);
      try {
        sweepDelays(detection.setting, pass.points, detection.finish.bind(detection), progress);
      } finally {
        decays.scope.release();
      }
    },
  };
}
