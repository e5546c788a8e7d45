import { InputError } from '../data/input-error.ts';

/** A search for enough depth takes this as a sign to go on. */
export class DivergenceError extends InputError {
  constructor() {
    const remedy =
      'Look for gain in the dissipator or for a slip in a unit; a hierarchy may need more "depth" or bath terms.';
    super(['system'], `its motion grows beyond any number. ${remedy}`);
  }
}
