/** The linear response, from dipole correlations at equal steps. */
import { norm } from '../../numerics/algebra.ts';
import type { Matrix } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import type { Response } from '../response/response.ts';
import { interpolated } from './stencil.ts';

/** `correlations` is flat over (the axis that is read, the axis that excites). On the bra they are conjugated. */
export function responseOf(correlations: Matrix, step: number, frequency: number): Response {
  return {
    frequency,
    bandwidth: 0.4 / step,
    size: norm(correlations.rowRange(0, 1)),
    margin: 1,
    error: 0,
    duration: () => (correlations.rows - 1) * step,
    sample: (terms, [times], channels) =>
      withScope((scope) => {
        const { data } = interpolated(scope, correlations, step, times);
        const samples = new Float64Array(2 * channels * times.length);
        for (const { actions, tensor, channel = 0 } of terms) {
          const sign = { Ku: 1, Bu: -1, Kd: 0, Bd: 0 }[actions[0]];
          for (
            let time = 0, out = 2 * channel * times.length;
            sign !== 0 && time < times.length;
            time++, out += 2
          ) {
            for (let pair = 0; pair < 9; pair++) {
              const at = 2 * (9 * time + 3 * (pair % 3) + Math.floor(pair / 3));
              samples[out] += tensor[2 * pair] * data[at] - sign * tensor[2 * pair + 1] * data[at + 1];
              samples[out + 1] += sign * tensor[2 * pair] * data[at + 1] + tensor[2 * pair + 1] * data[at];
            }
          }
        }
        return samples;
      }),
  };
}
