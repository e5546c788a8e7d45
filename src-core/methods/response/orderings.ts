/** The diagrams of a request, grouped by the order in which the fields act. */
import { groupedBy } from '../../data/collections.ts';
import type { ComplexVector } from '../../data/values.ts';
import {
  type Action,
  coherenceOrderOf,
  conjugationOf,
  type Diagram,
  generateDiagrams,
  orderOf,
  PATHWAYS,
} from '../../fields/diagrams.ts';
import { isotropicWeights } from '../../fields/orientation.ts';
import { conjugateVector } from '../../fields/pulse.ts';
import { type Complex, complex, conjugate, ONE, scaled, times } from '../../numerics/complex.ts';
import type { SignalRequest } from '../solver.ts';
import type { Term } from './response.ts';

/** A pulse's field (+1), or its conjugate (−1). */
export interface Field {
  readonly pulse: number;
  readonly sign: 1 | -1;
}

export interface Ordering {
  readonly name: string;
  /** From earliest to latest. With action detection the last is the one that is read. */
  readonly fields: readonly Field[];
  readonly terms: readonly Term[];
  /** The channel of the signal for each channel of the terms. */
  readonly channels: readonly number[];
}

const fieldsOf = (diagram: Diagram): Field[] =>
  diagram.map(({ action, pulse }) => ({ pulse, sign: conjugationOf(action) === 0 ? 1 : -1 }));

function orientationTensor(vectors: readonly ComplexVector[], isotropic: boolean): Complex[] {
  const weightOf = isotropic
    ? isotropicWeights(vectors)
    : (axes: readonly number[]) => axes.map((axis, k) => vectors[k][axis]).reduce(times);
  return Array.from({ length: 3 ** vectors.length }, (_, index) =>
    weightOf(vectors.map((_vector, k) => Math.floor(index / 3 ** (vectors.length - 1 - k)) % 3)),
  );
}

/** The amplitudes and polarizations. Each order of n interactions within one impulse gets 1/n! of it, and a local oscillator counts as one. */
function fieldTensor(fields: readonly Field[], { pulses, detector, isotropic }: SignalRequest): Complex[] {
  let factor = ONE;
  const vectors = fields.map(({ pulse, sign }, place) => {
    const { amplitude, polarization, envelope } = pulses[pulse];
    const repeats = envelope ? 1 : fields.slice(0, place + 1).filter((other) => other.pulse === pulse).length;
    factor = times(factor, scaled(sign > 0 ? amplitude : conjugate(amplitude), 1 / repeats));
    return sign > 0 ? polarization : conjugateVector(polarization);
  });
  if (detector.kind === 'integrated') {
    const { amplitude, envelope, interactions } = pulses.at(-1)!;
    factor = times(factor, scaled(conjugate(amplitude), envelope ? 1 : 1 / (orderOf([interactions]) + 1)));
  }
  if ('analyzer' in detector) vectors.push(detector.analyzer);
  return orientationTensor(vectors, isotropic).map((weight) => times(weight, factor));
}

/** An interaction brings +i on the ket and −i on the bra. */
function withPhase(tensor: readonly Complex[], diagram: Diagram): Float64Array {
  const phase = diagram.map(({ action }) => complex(0, action[0] === 'K' ? 1 : -1)).reduce(times);
  return Float64Array.from(tensor.map((weight) => times(weight, phase)).flatMap(({ re, im }) => [re, im]));
}

function diagramsOf({ diagrams, pulses, from }: SignalRequest): readonly Diagram[] {
  const rules = {
    interactions: pulses.map((pulse) => pulse.interactions),
    lowest: from === 'relaxed' ? -1 : 0,
    highest: Infinity,
    canPrecede: () => true,
  };
  return diagrams ?? [...generateDiagrams(rules)];
}

/** `canOccur` says whether the delays allow an order at all. */
export function orderingsOf(
  request: SignalRequest,
  canOccur: (fields: readonly Field[]) => boolean,
): Ordering[] {
  const { detector, pulses, split } = request;
  const coherence = coherenceOrderOf(pulses.map((pulse) => pulse.interactions));
  if (Math.abs(coherence) !== (detector.kind === 'action' ? 0 : 1)) return [];
  const emission: Action[] = detector.kind === 'action' ? [] : [coherence > 0 ? 'Kd' : 'Ku'];
  const yields = detector.kind === 'action' ? [0, ...detector.yields] : [1];
  const groups = groupedBy(diagramsOf(request).entries(), ([, diagram]) => JSON.stringify(fieldsOf(diagram)));
  return [...groups].flatMap(([name, members]) => {
    const fields = fieldsOf(members[0][1]);
    if (!canOccur(fields)) return [];
    const tensor = fieldTensor(fields, request);
    const terms = members.map(([, diagram], place) => ({
      actions: [...diagram.map(({ action }) => action), ...emission],
      tensor: withPhase(tensor, diagram),
      yields,
      channel: { none: 0, diagram: place, pathway: undefined }[split],
    }));
    const channels = { none: [0], diagram: members.map(([index]) => index), pathway: [...PATHWAYS.keys()] };
    return [{ name, fields, terms, channels: channels[split] }];
  });
}
