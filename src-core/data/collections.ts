/** The value under a key, which `create` makes if there is none yet. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as Value;
  const value = create();
  map.set(key, value);
  return value;
}

/** The same for a map of maps, in loops too hot to make a closure at each call. */
export function mapUnder<Key, Inner, Value>(maps: Map<Key, Map<Inner, Value>>, key: Key): Map<Inner, Value> {
  let map = maps.get(key);
  if (map === undefined) maps.set(key, (map = new Map()));
  return map;
}

/** Calls `compute` once for each distinct key, by default its first argument, and remembers the answer. */
export function memoized<Arguments extends unknown[], Value>(
  compute: (...input: Arguments) => Value,
  keyOf: (...input: Arguments) => unknown = (...input) => input[0],
): (...input: Arguments) => Value {
  const known = new Map<unknown, Value>();
  return (...input) => entryOf(known, keyOf(...input), () => compute(...input));
}

/** The items under each key, in their order. */
export function groupedBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** Adds `values` to `total`, entry by entry, and returns it. */
export function addInto(total: Float64Array, values: Float64Array): Float64Array {
  for (let index = 0; index < total.length; index++) total[index] += values[index];
  return total;
}
