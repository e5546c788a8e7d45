/** The signal of a closed system from wavefunctions: N amplitudes in place of N² elements. */
import { groupedBy } from '../../data/collections.ts';
import { addScaled, copyInto, product } from '../../numerics/algebra.ts';
import { complex, conjugate, ONE, times } from '../../numerics/complex.ts';
import {
  adjointOf,
  copyOf,
  type Matrix,
  matrixFrom,
  transposeOf,
  uninitialized,
  zeros,
} from '../../numerics/matrix.ts';
import { compressColumns } from '../../numerics/low-rank.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { thermalEigenstates } from '../../systems/states.ts';
import { advanced } from '../free-motion.ts';
import { afterWaiting, type Leg, placed, Stack, type Traveller } from '../perturbative/arrivals.ts';
import type { States } from '../perturbative/crossing.ts';
import { durationUnder } from '../perturbative/delay-axes.ts';
import type { Engine, Pass } from '../perturbative/engine.ts';
import { type Node, reachOf } from '../perturbative/network.ts';
import { addTail, type Readout, readoutOf, signalFrame } from '../perturbative/readout.ts';
import { divide, FULL_STRENGTH_MARGIN } from '../perturbative/resolution.ts';
import { type Finale, sweepDelays } from '../perturbative/sweep.ts';
import { fourierWeights, nodeTimes } from '../propagators/panel-weights.ts';
import { partOf, type Progress, type SignalRequest } from '../solver.ts';
import { type Overlap, type WavefunctionModel, wavefunctionNetwork } from './network.ts';

/** Complex numbers in the wavefunctions at all the times that are evaluated together. */
const ELEMENTS_TOGETHER = 2 ** 20;
/** The signal is quadratic in the states, so its cost grows as the square of their number. */
const LARGEST_PARTY = 64;

/**
 * Adds the signal's quadratic form at each time: entry (i, j) of a row is the signal between column i of the batch as
 * the bra and column j as the ket. `slices` hold the wavefunctions at those times.
 */
function addForms(forms: Matrix, overlaps: readonly Overlap[], slices: States, width: number): void {
  for (const heldIsKet of [true, false]) {
    const present = overlaps.filter(
      (term) => term.heldIsKet === heldIsKet && slices.has(term.held) && slices.has(term.moved),
    );
    withScope((scope) => {
      const stack = new Stack([...new Set(present.map((term) => term.held))]);
      const [held, moved] = [0, 1].map(() => zeros(scope, stack.rows, forms.rows * width));
      stack.write(held, slices);
      addImages(stack.statesIn(moved), present, slices);
      const bras = adjointOf(scope, held);
      for (let time = 0; time < forms.rows && stack.rows > 0; time++) {
        const form = product(
          scope,
          bras.rowRange(time * width, width),
          moved.columnRange(time * width, width),
        );
        addScaled(
          forms.rowRange(time, 1),
          (heldIsKet ? adjointOf(scope, form) : form).reshaped(1, width * width),
          ONE,
        );
      }
    });
  }
}

/** Adds weight × operator × moved to each held node's rows, applying each operator to each node once. */
function addImages(out: States, overlaps: readonly Overlap[], slices: States): void {
  for (const [moved, ofNode] of groupedBy(overlaps, (term) => term.moved)) {
    for (const [operator, terms] of groupedBy(ofNode, (term) => term.operator)) {
      withScope((scope) => {
        const image = uninitialized(scope, operator.rows, slices.get(moved)!.columns);
        operator.apply(image, slices.get(moved)!);
        for (const { held, weight } of terms) addScaled(out.get(held)!, image, weight);
      });
    }
  }
}

/** The quadratic forms at ascending times of free motion. */
function freeForms(
  scope: Scope,
  overlaps: readonly Overlap[],
  start: States,
  waits: readonly number[],
  width: number,
): Matrix {
  const forms = zeros(scope, waits.length, width * width);
  const together = Math.max(1, Math.floor(ELEMENTS_TOGETHER / (new Stack([...start.keys()]).rows * width)));
  const moving = [...start].map(([node, state]) => ({
    node,
    space: node.space,
    state: copyOf(scope, state),
  }));
  for (let first = 0; first < waits.length; first += together) {
    const steps = waits.slice(first, first + together).map((wait) => wait - (waits[first - 1] ?? 0));
    withScope((work) => {
      const slices = new Map(
        advanced(work, moving, steps).map((matrix, index) => [moving[index].node, matrix]),
      );
      addForms(forms.rowRange(first, steps.length), overlaps, slices, width);
    });
  }
  return forms;
}

/** The times after a cluster at which the signal is needed, and the weights that make a spectrum of them. */
function decaySampling(scope: Scope, { tail }: Readout, { request, timing }: Pass, reach: number) {
  if (tail === undefined || request.detector.kind !== 'spectrum') return { waits: tail?.times ?? [] };
  const { smooth } = timing;
  const intervals = divide(
    0,
    durationUnder(request.broadening, smooth),
    smooth.panelPhase / (FULL_STRENGTH_MARGIN * reach),
  );
  const spectrum = {
    frequencies: request.detector.frequencies,
    damping: request.broadening,
    carrier: signalFrame(request.pulses),
  };
  return {
    waits: intervals.flatMap((interval) => nodeTimes(interval, smooth.nodes)),
    weights: fourierWeights(scope, intervals, smooth.nodes, spectrum),
  };
}

/** States that enter the last cluster, and the points whose states are combinations of them. */
interface Party {
  readonly states: Matrix;
  readonly travellers: readonly Pick<Traveller, 'point' | 'coefficients'>[];
}

/** One party if few states span those of all the legs; otherwise a party for each leg. */
function partiesOf(scope: Scope, { inputs }: Finale, legs: readonly Leg[], { timing }: Pass): Party[] {
  const waiting = afterWaiting(scope, inputs, legs, 0);
  const maxRank = Math.min(LARGEST_PARTY, waiting.columns - 1);
  const found =
    maxRank > 0 ? compressColumns(scope, waiting, timing.resolution.compression, maxRank) : undefined;
  if (found === undefined) {
    return placed(legs).map(({ leg, column }) => ({
      states: waiting.columnRange(column, leg.bundle.width),
      travellers: leg.travellers,
    }));
  }
  const mixing = transposeOf(scope, found.coefficients);
  const travellers = placed(legs).flatMap(({ leg, column }) =>
    leg.travellers.map(({ point, coefficients }) => ({
      point,
      coefficients: product(scope, coefficients, mixing.rowRange(column, leg.bundle.width)),
    })),
  );
  return [{ states: found.basis, travellers }];
}

class Detection {
  private readonly overlaps: readonly Overlap[];
  private readonly finale: Finale;
  private readonly readout: Readout;
  private readonly decay: ReturnType<typeof decaySampling>;

  constructor(overlaps: readonly Overlap[], finale: Finale, pass: Pass, reach: number) {
    this.overlaps = overlaps;
    this.finale = finale;
    this.readout = readoutOf(finale, pass.request, pass.timing);
    this.decay = decaySampling(finale.scope, this.readout, pass, reach);
  }

  /** Adds `weight` times the signal of a party's points. */
  add(scope: Scope, signal: Matrix, { states, travellers }: Party, weight: number): void {
    const width = states.columns;
    const { within, after } = this.formsOf(scope, states);
    const pairs = matrixFrom(scope, width * width, travellers.length, (pair, point) => {
      const { coefficients } = travellers[point];
      return times(
        conjugate(coefficients.get(0, Math.floor(pair / width))),
        coefficients.get(0, pair % width),
      );
    });
    const values = zeros(scope, signal.columns, travellers.length);
    this.readout.fill(values, product(scope, within, pairs));
    const free = product(scope, after, pairs);
    if (this.readout.tail)
      addTail(
        values,
        this.decay.weights ? product(scope, this.decay.weights, free) : free,
        this.readout.tail,
      );
    const rows = transposeOf(scope, values);
    travellers.forEach(({ point }, row) =>
      addScaled(signal.rowRange(point, 1), rows.rowRange(row, 1), complex(weight)),
    );
  }

  private formsOf(scope: Scope, states: Matrix): { within: Matrix; after: Matrix } {
    const { inputs, crossing } = this.finale;
    const { fractions, offsets } = this.readout;
    const width = states.columns;
    const samples = new Map<Node, Matrix>();
    const take = (node: Node, panel: number, slices: Matrix) => {
      if (!samples.has(node)) samples.set(node, zeros(scope, node.space.size, offsets.at(-1)! * width));
      copyInto(samples.get(node)!.columnRange(offsets[panel] * width, slices.columns), slices);
    };
    const finish = (outputs: States) => freeForms(scope, this.overlaps, outputs, this.decay.waits, width);
    const after = crossing.run(inputs.statesIn(states), width, finish, {
      fractions,
      take,
    });
    const within = zeros(scope, offsets.at(-1)!, width * width);
    addForms(within, this.overlaps, samples, width);
    return { within, after };
  }
}

/** Each eigenstate of the thermal mixture is a calculation of its own; those that together weigh under `negligible` are left out. */
export function wavefunctionEngine(
  scope: Scope,
  model: WavefunctionModel,
  request: SignalRequest,
  negligible: number,
): Engine {
  const { hamiltonian, manifolds, thermalEnergy } = model.system;
  const starts = thermalEigenstates(hamiltonian, manifolds[0], thermalEnergy, negligible);
  const networks = starts.map((start) => wavefunctionNetwork(scope, model, request, start));
  // The signal beats at the differences between a ket's and a bra's frequencies.
  const reach = 2 * Math.max(...networks.map(({ nodes }) => reachOf(nodes)));
  return {
    reach,
    transformsGaps: false,
    addSignal([signal], pass, progress) {
      networks.forEach(({ nodes, overlaps }, index) => {
        const finish = (finale: Finale, report: Progress) => {
          const detection = new Detection(overlaps, finale, pass, reach);
          finale.batches.forEach((legs, batch) =>
            withScope((held) => {
              partiesOf(held, finale, legs, pass).forEach((party, done, { length }) => {
                report((batch + done / length) / finale.batches.length);
                withScope((work) => detection.add(work, signal, party, starts[index].weight));
              });
            }),
          );
        };
        sweepDelays(
          { ...pass, network: nodes, damping: 0, allowsConvoys: false },
          pass.points,
          finish,
          partOf(progress, index, networks.length),
        );
      });
    },
  };
}
