/** The linear response: a sum of lines. Source: Mukamel 1995, chapter 8. */
import { exponentiate } from '../../numerics/exponentiate.ts';
import type { Response, Term } from '../response/response.ts';
import { bandOf, durationOf, envelopeOf, type Line } from './lines.ts';
import type { Picture } from './picture.ts';
import { contractInto, type Dipoles } from './states.ts';

/** The dipole that acts, and the one that is read. */
export interface DipolePair {
  readonly acting: Dipoles;
  readonly read: Dipoles;
}

/** Lines that outlast this many radians of the band's width get a frame of their own, in which they are smooth. */
const LONG_PHASE = 400;
/** Where the first guess at the duration ends, as a share of the tolerance. */
const FLOOR_SHARE = 0.01;

export function yieldOf({ yields }: Term, manifold: number): number {
  return yields[Math.min(manifold, yields.length - 1)];
}

class FirstOrder implements Response {
  readonly frequency: number;
  readonly bandwidth: number;
  readonly size: number;
  readonly margin = 1;
  readonly error = 0;
  private readonly picture: Picture;
  private readonly dipoles: DipolePair;
  private readonly lines: readonly Line[];

  constructor(picture: Picture, dipoles: DipolePair, lines: readonly Line[], frame?: number) {
    const band = bandOf(picture, lines);
    this.picture = picture;
    this.dipoles = dipoles;
    this.lines = lines;
    this.frequency = frame ?? band.frequency;
    this.bandwidth = band.bandwidth;
    this.size = lines.reduce((sum, { strength }) => sum + strength, 0);
  }

  duration(damping: number): number {
    const floor = FLOOR_SHARE * this.picture.tolerance;
    return durationOf(this.picture, this.lines, {
      bandwidth: this.bandwidth,
      damping,
      floor,
      hasEcho: false,
    });
  }

  sample(terms: readonly Term[], [times]: readonly Float64Array[], channels: number): Float64Array {
    const size = 2 * times.length;
    const values = new Float64Array(channels * size);
    const lineshapes = this.picture.families.map(({ lineshape }) => lineshape.along(times));
    const shape = new Float64Array(size);
    for (const line of this.lines) {
      const making = terms.filter(({ actions }) => (actions[0][1] === 'u') === line.direction > 0);
      if (making.length > 0) this.writeShape(shape, line, times, lineshapes);
      for (const term of making) {
        const [re, im] = this.weightOf(term, line);
        // On the bra the same line has the conjugate shape.
        const sign = term.actions[0][0] === 'K' ? 1 : -1;
        for (let at = 0, place = term.channel! * size; at < size; at += 2, place += 2) {
          values[place] += re * shape[at] - im * sign * shape[at + 1];
          values[place + 1] += re * sign * shape[at + 1] + im * shape[at];
        }
      }
    }
    return values;
  }

  private writeShape(
    out: Float64Array,
    line: Line,
    times: Float64Array,
    lineshapes: readonly Float64Array[],
  ): void {
    const detuning = line.frequency - line.direction * this.frequency;
    for (let index = 0; index < times.length; index++) {
      out[2 * index] = -line.decay * times[index];
      out[2 * index + 1] = -detuning * times[index];
    }
    line.contrasts.forEach((contrast, family) => {
      const values = lineshapes[family];
      for (let at = 0; at < out.length; at++) out[at] -= contrast * values[at];
    });
    exponentiate(out);
  }

  private weightOf(term: Term, { start, end, population }: Line): Float64Array {
    const [ket, bra] = term.actions[0][0] === 'K' ? [end, start] : [start, end];
    const dipole = new Float64Array(6);
    this.dipoles.acting.write(dipole, ket, bra);
    const vector = contractInto(new Float64Array(6), term.tensor, dipole);
    this.dipoles.read.write(dipole, bra, ket);
    const left = this.picture.states.manifoldOf[term.actions[1][0] === 'K' ? bra : ket];
    return contractInto(new Float64Array(2), vector, dipole).map(
      (part) => part * population * yieldOf(term, left),
    );
  }
}

/** The parts whose sum is the linear response. */
export function firstOrderResponses(
  picture: Picture,
  dipoles: DipolePair,
  lines: readonly Line[],
  damping: number,
): Response[] {
  if (lines.length === 0) return [];
  const { families, tolerance } = picture;
  const late = LONG_PHASE / bandOf(picture, lines).bandwidth;
  const decays = families.map(({ lineshape }) => lineshape.exactly(late).re);
  const lasts = (line: Line) => envelopeOf([line], late, decays) * Math.exp(-damping * late) > tolerance;
  const zeroPhonon = ({ direction, frequency, contrasts }: Line) =>
    direction *
    families.reduce((sum, family, index) => sum - contrasts[index] * family.reorganization, frequency);
  const brief = lines.filter((line) => !lasts(line));
  return [
    ...(brief.length > 0 ? [new FirstOrder(picture, dipoles, brief)] : []),
    ...lines.filter(lasts).map((line) => new FirstOrder(picture, dipoles, [line], zeroPhonon(line))),
  ];
}
