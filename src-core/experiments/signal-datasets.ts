/** From a solver's answer to datasets. */
import { addInto } from '../data/collections.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { diagramName, PATHWAYS } from '../fields/diagrams.ts';
import type { ComplexArray, SignalRequest } from '../methods/solver.ts';
import type { Complex } from '../numerics/complex.ts';
import { countingAxis } from './experiment.ts';

/** Multiplies in place by factors that repeat along the last axis. */
export function scaleSignal(signal: ComplexArray, factors: readonly Complex[]): ComplexArray {
  const { re, im } = signal;
  for (let row = 0; row < re.length; row += factors.length) {
    for (let column = 0, at = row; column < factors.length; column++, at++) {
      const real = re[at];
      re[at] = real * factors[column].re - im[at] * factors[column].im;
      im[at] = real * factors[column].im + im[at] * factors[column].re;
    }
  }
  return signal;
}

function sumOfChannels(values: Float64Array, size: number): Float64Array {
  const total = new Float64Array(size);
  for (let start = 0; start < values.length; start += size) addInto(total, values.subarray(start));
  return total;
}

export type Heading = Pick<Dataset, 'name' | 'label' | 'unit' | 'axes'>;

function channelAxis({ split, diagrams }: SignalRequest): Axis {
  return split === 'pathway'
    ? countingAxis('pathway', 'Pathway', PATHWAYS)
    : countingAxis('diagram', 'Diagram', diagrams!.map(diagramName));
}

/** The whole signal; and after it, if it is split, the parts as `…ByPathway` or `…ByDiagram`. */
export function signalDatasets(
  heading: Heading,
  request: SignalRequest,
  values: Pick<Dataset, 're' | 'im'>,
): Dataset[] {
  if (request.split === 'none') return [{ ...heading, ...values }];
  const size = heading.axes.reduce((count, axis) => count * axis.values.length, 1);
  const total = {
    ...heading,
    re: sumOfChannels(values.re, size),
    ...(values.im && { im: sumOfChannels(values.im, size) }),
  };
  const channels = channelAxis(request);
  const name = `${heading.name}By${channels.label}`;
  const parts = {
    ...heading,
    ...values,
    name,
    label: `${heading.label}, by ${channels.name}`,
    axes: [channels, ...heading.axes],
  };
  return values.re.length > 0 ? [total, parts] : [total];
}
