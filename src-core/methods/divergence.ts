import { InputError } from '../data/input-error.ts';

const USUAL_REMEDY =
  'Look for gain in the dissipator or for a slip in a unit; a hierarchy may need more "depth" or bath terms.';

/** A search for enough depth takes this as a sign to go on. */
export class DivergenceError extends InputError {
  constructor(remedy = USUAL_REMEDY) {
    super(['system'], `its motion grows beyond any number. ${remedy}`);
  }
}
