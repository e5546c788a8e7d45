/** The signal of a density matrix. The trace is taken first: detection moves backwards once, for all delays. */
import { multiplyInto, product } from '../../numerics/algebra.ts';
import { type Matrix, transposeOf, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { partOf, type Progress, type SignalRequest } from '../solver.ts';
import { type Leg, placed } from './arrivals.ts';
import type { States } from './crossing.ts';
import type { DecayRows, Decays } from './decays.ts';
import { type DensityModel, type DensityNetwork, densityNetwork } from './density-network.ts';
import type { Engine, Pass } from './engine.ts';
import { type Node, reachOf } from './network.ts';
import { addObservedDecays, canObserve } from './observed-decay.ts';
import { addTail, type Readout, readoutOf } from './readout.ts';
import { arrivalsAt, type Finale, inChunks, sweepDelays, type SweepSetting } from './sweep.ts';

class Detection {
  private readonly network: DensityNetwork;
  private readonly channels: readonly Matrix[];
  private readonly pass: Pass;
  private readonly decayRows: DecayRows;
  readonly setting: SweepSetting;

  constructor(network: DensityNetwork, channels: readonly Matrix[], pass: Pass, decayRows: DecayRows) {
    this.network = network;
    this.channels = channels;
    this.pass = pass;
    this.decayRows = decayRows;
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
          const tap = this.network.taps.get(node)!;
          multiplyInto(decayed[tap.channel], this.decayRows(tap, node.space, tail!), state, true);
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

export function densityEngine(
  scope: Scope,
  model: DensityModel,
  request: SignalRequest,
  decays: Decays,
): Engine {
  const network = densityNetwork(scope, model, request);
  return {
    reach: reachOf(network.nodes),
    transformsGaps: true,
    addSignal(channels, pass, progress) {
      const detection = new Detection(network, channels, pass, decays.during(pass));
      sweepDelays(detection.setting, pass.points, detection.finish.bind(detection), progress);
    },
  };
}
