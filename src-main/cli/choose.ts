import { Refusal } from '../api/failure.ts';
import type { ItemSummary } from '../api/records.ts';

const MOST_NAMED = 20;

function listNames(items: readonly ItemSummary[]): string {
  const names = items.slice(0, MOST_NAMED).map(({ id, name }) => `${JSON.stringify(name)} (${id})`);
  return names.join(', ') + (items.length > MOST_NAMED ? ', and more that "rephase list" shows' : '');
}

/** The item that an option such as `--study` means: by its name, or else its id. The only item needs no naming. */
export function chooseItem<Summary extends ItemSummary>(
  items: readonly Summary[],
  option: string,
  wanted: string | undefined,
): Summary {
  const named = items.filter(({ name }) => wanted === undefined || name.normalize() === wanted.normalize());
  const found = named.length > 0 ? named : items.filter(({ id }) => String(id) === wanted);
  if (found.length === 1) return found[0];
  const place = wanted === undefined ? option : `${option} ${wanted}`;
  if (items.length === 0) throw new Refusal('invalid-input', `${place}: there is none to choose from.`);
  const problem = found.length === 0 ? 'there is no such one' : 'there are several';
  throw new Refusal(
    'invalid-input',
    `${place}: ${problem}. Give the name or id of one of ${listNames(found.length > 0 ? found : items)}.`,
  );
}
