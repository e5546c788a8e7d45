/** Expectation values: ρ(t) is the mean of |ψ₀⟩⟨ψ₀|, over ⟨ψ₀|ψ₀⟩ in the nonlinear equations. */
import { entryOf } from '../../data/collections.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { ComplexArray, Progress } from '../solver.ts';
import type { Ensemble } from './ensemble.ts';
import type { Network } from './network.ts';
import { Lottery, mixtureIn, waveOf } from './starts.ts';
import { squaredNorm, type Wave } from './wave.ts';

/** Is shown each trajectory at the time of this index, with its share of the mean. */
export type Onlooker = (wave: Wave, index: number, share: number) => void;

interface Element {
  readonly observable: number;
  readonly column: number;
  readonly re: number;
  readonly im: number;
}

/** By row, so that a wave meets only the elements of the states that it occupies. */
function elementsByRow(observables: readonly SparseMatrix[]): Map<number, Element[]> {
  const rows = new Map<number, Element[]>();
  observables.forEach((matrix, observable) =>
    forEachEntry(matrix, (row, column, re, im) =>
      entryOf(rows, row, () => []).push({ observable, column, re, im }),
    ),
  );
  return rows;
}

/** Adds weight × ⟨ψ₀|O|ψ₀⟩ in the laboratory frame, for each observable from `first` on. */
function addExpectations(
  out: ComplexArray,
  first: number,
  { basis, vector, time }: Wave,
  weight: number,
  rows: ReadonlyMap<number, readonly Element[]>,
  { manifoldOf, frequency }: Network,
): void {
  basis.slots.forEach((row, place) => {
    for (const { observable, column, re, im } of rows.get(row) ?? []) {
      const other = column === row ? place : basis.slotPlaces.get(column);
      if (other === undefined) continue;
      const [bra, ket] = [place * basis.columnLength, other * basis.columnLength];
      const densityRe = vector[bra] * vector[ket] + vector[bra + 1] * vector[ket + 1];
      const densityIm = vector[bra] * vector[ket + 1] - vector[bra + 1] * vector[ket];
      const angle = (manifoldOf[row] - manifoldOf[column]) * frequency * time;
      const turnedRe = weight * (re * Math.cos(angle) - im * Math.sin(angle));
      const turnedIm = weight * (re * Math.sin(angle) + im * Math.cos(angle));
      out.re[first + observable] += turnedRe * densityRe - turnedIm * densityIm;
      out.im[first + observable] += turnedRe * densityIm + turnedIm * densityRe;
    }
  });
}

/** Ascending times as runs of equal gaps, from 0 on. */
function evenRuns(times: readonly number[]): { gap: number; count: number }[] {
  const runs: ReturnType<typeof evenRuns> = [];
  times.forEach((time, index) => {
    const [gap, last] = [time - (times[index - 1] ?? 0), runs.at(-1)];
    if (last && Math.abs(gap - last.gap) <= 1e-11 * gap) last.count++;
    else runs.push({ gap, count: 1 });
  });
  return runs;
}

export function meanExpectations(
  ensemble: Ensemble,
  {
    density,
    observables,
    times,
  }: { density: SparseMatrix; observables: readonly SparseMatrix[]; times: readonly number[] },
  progress: Progress,
  onlooker?: Onlooker,
): ComplexArray {
  const size = times.length * observables.length;
  const values = { re: new Float64Array(size), im: new Float64Array(size) };
  const [starts, rows] = [new Lottery(mixtureIn(density)), elementsByRow(observables)];
  const order = [...times.keys()].sort((a, b) => times[a] - times[b]);
  const runs = evenRuns(order.map((index) => times[index]));
  ensemble.forEach(times[order.at(-1)!], progress, ({ motion, random, share }) => {
    for (const { item: start, boost } of starts.draw(random)) {
      let [wave, seen] = [waveOf(start, ensemble.space, 1), 0];
      const record = (now: Wave) => {
        const index = order[seen++];
        const weight = (share * boost * start.weight) / (motion.isNonlinear ? squaredNorm(now) : 1);
        addExpectations(values, index * observables.length, now, weight, rows, ensemble.space.network);
        onlooker?.(now, index, share);
      };
      for (const { gap, count } of runs) wave = motion.advance(wave, gap, count, record);
    }
  });
  return values;
}
