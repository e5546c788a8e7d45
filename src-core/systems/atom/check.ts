/** Checks an atom's fields against each other. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { Atom, AtomField } from './schema.ts';

function refuse(path: Path, problem: string): never {
  throw new InputError(['system', ...path], problem);
}

function checkPair({ levels }: Atom, pair: readonly number[], path: Path): void {
  const missing = pair.find((level) => level > levels.length);
  if (missing)
    refuse(path, `level ${missing} does not exist: the levels are numbered 1 to ${levels.length}.`);
  if (pair[0] === pair[1]) refuse(path, `joins level ${pair[0]} to itself. Name two different levels.`);
}

/** Whether a dipole can join two levels that both have J. */
export function isAllowed(first: number, second: number): boolean {
  return [0, 1].includes(Math.abs(first - second)) && first + second >= 1;
}

function checkField(atom: Atom, field: AtomField, path: Path): void {
  const hasStrength = field.amplitude !== undefined || field.intensity !== undefined;
  if (field.amplitude && field.intensity !== undefined)
    refuse([...path, 'intensity'], 'repeats "amplitude". Remove one.');
  const seen = new Set<string>();
  field.transitions.forEach(({ levels, rabi, dipole }, index) => {
    const place = [...path, 'transitions', index];
    checkPair(atom, levels, [...place, 'levels']);
    const key = [...levels].sort((a, b) => a - b).join();
    if (seen.has(key)) refuse([...place, 'levels'], 'are already joined by this field. Remove one.');
    seen.add(key);
    if (!rabi === !dipole) refuse(place, 'needs exactly one of "rabi" and "dipole".');
    if (dipole && !hasStrength)
      refuse([...path, 'amplitude'], 'is missing, and a dipole needs it. Give it or "intensity".');
    if (rabi && hasStrength)
      refuse(
        [...place, 'rabi'],
        'would ignore the amplitude of the field. Give "dipole", or remove the amplitude.',
      );
    const [lower, upper] = levels.map((level) => atom.levels[level - 1].J);
    if ((lower === undefined) !== (upper === undefined))
      refuse([...place, 'levels'], 'only one of them has J. Give it to both.');
    if (lower !== undefined && !isAllowed(lower, upper!))
      refuse([...place, 'levels'], `have J = ${lower} and ${upper}, which no dipole joins.`);
  });
}

function checkLevels({ levels, fields, magneticField }: Atom): void {
  levels.forEach(({ J, gJ, hyperfineA, hyperfineB, photons }, index) => {
    const path = ['levels', index];
    if (J === undefined && (gJ !== undefined || hyperfineA !== 0 || hyperfineB !== 0))
      refuse([...path, 'J'], 'is missing, and hyperfine and Zeeman constants need it.');
    if (J && magneticField !== 0 && gJ === undefined)
      refuse([...path, 'gJ'], 'is missing, and the magnetic field needs it.');
    if (photons && photons.length !== fields.length)
      refuse([...path, 'photons'], `has ${photons.length} entries for ${fields.length} fields.`);
  });
  if (magneticField !== 0 && levels.every(({ J }) => J === undefined))
    refuse(['magneticField'], 'acts only on levels with J, and there are none. Give some a J.');
  const given = levels.flatMap(({ population }) => population ?? []);
  if (given.length > 0 && given.every((population) => population === 0))
    refuse(['levels'], 'all have population 0. Put the atoms in some level.');
}

export function checkAtom(atom: Atom): void {
  checkLevels(atom);
  atom.fields.forEach((field, index) => checkField(atom, field, ['fields', index]));
  atom.decays.forEach(({ from, to }, index) => checkPair(atom, [from, to], ['decays', index]));
  atom.dephasing.forEach(({ levels }, index) => checkPair(atom, levels, ['dephasing', index, 'levels']));
  const { temperature, mass, speed } = atom.vapour ?? {};
  if (speed !== undefined && temperature !== undefined)
    refuse(['vapour', 'speed'], 'repeats "temperature". Remove one.');
  if (temperature !== undefined && mass === undefined)
    refuse(['vapour', 'mass'], 'is missing, and the Doppler width needs it.');
}
