/** The states that spins start from. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { SparseMatrix } from '../../numerics/sparse.ts';
import type { InitialState } from '../common-schema.ts';
import { PureDensity } from '../pure-density.ts';
import { describedState } from '../states.ts';
import type { ProductSpace } from './product-space.ts';

const MOST_DIAGONALISED = 1024;

const LETTERS: ReadonlyMap<string, readonly number[]> = new Map([
  ['0', [1, 0]],
  ['1', [0, 1]],
  ['+', [Math.SQRT1_2, Math.SQRT1_2]],
  ['-', [Math.SQRT1_2, -Math.SQRT1_2]],
]);

function productState(space: ProductSpace, letters: readonly string[], path: Path): SparseMatrix {
  const { spins, levels } = space;
  if (letters.length !== levels.length) {
    const parts = levels.length > spins ? 'spin and then each mode' : 'spin';
    throw new InputError(
      path,
      `has ${letters.length} letters, but needs ${levels.length}: one for each ${parts}.`,
    );
  }
  const amplitudesOf = (letter: string, place: number) => {
    const own = Array.from({ length: levels[place] }, (_, level) => Number(`${level}` === letter));
    const amplitudes = place < spins ? LETTERS.get(letter) : own;
    if (amplitudes?.some(Boolean)) return amplitudes;
    const allowed = place < spins ? '0 (up), 1 (down), + or -' : `0 to ${levels[place] - 1} quanta`;
    throw new InputError(path, `letter ${place + 1} is "${letter}". Write ${allowed}.`);
  };
  const amplitudes = letters
    .map(amplitudesOf)
    .reduce((outer, inner) => outer.flatMap((a) => inner.map((b) => a * b)));
  const ket = new Float64Array(2 * space.size);
  amplitudes.forEach((amplitude, state) => (ket[2 * state] = amplitude));
  return new PureDensity(ket);
}

/** All spins down but the one numbered `up`, from 0, and the modes empty. */
export function downState(space: ProductSpace, up = -1): SparseMatrix {
  return productState(
    space,
    space.levels.map((_, place) => (place < space.spins && place !== up ? '1' : '0')),
    [],
  );
}

export function requireDiagonalisable({ size }: ProductSpace, path: Path): void {
  if (size <= MOST_DIAGONALISED) return;
  const problem = `eigenstates are found for at most ${MOST_DIAGONALISED} states, and there are ${size}. Start from a state such as "1101".`;
  throw new InputError(path, problem);
}

export function spinState(
  space: ProductSpace,
  initial: InitialState,
  { hamiltonian, preparation }: { readonly hamiltonian: SparseMatrix; readonly preparation?: SparseMatrix },
  path: Path,
): SparseMatrix {
  const { site, exciton, state } = initial;
  if (site !== undefined) {
    if (site <= space.spins) return downState(space, site - 1);
    throw new InputError([...path, 'site'], `is ${site}, but there are only ${space.spins} spins.`);
  }
  if (exciton !== undefined || state === 'ground') requireDiagonalisable(space, path);
  if (state === 'ground') return describedState({ exciton: 1 }, preparation ?? hamiltonian, 'state', path);
  if (typeof state === 'number')
    throw new InputError([...path, 'state'], `put the letters in quotes: "${state}".`);
  if (typeof state !== 'string') return describedState(initial, hamiltonian, 'state', path);
  const text = state.trim();
  const isOneNumber = space.levels.length === 1;
  return productState(space, /\s/.test(text) || isOneNumber ? text.split(/\s+/) : [...text], [
    ...path,
    'state',
  ]);
}
