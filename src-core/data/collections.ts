/** Calls `compute` once for each distinct key, by default its first argument, and remembers the answer. */
export function memoized<Arguments extends unknown[], Value>(
  compute: (...input: Arguments) => Value,
  keyOf: (...input: Arguments) => unknown = (...input) => input[0],
): (...input: Arguments) => Value {
  const known = new Map<unknown, Value>();
  return (...input) => {
    const key = keyOf(...input);
    if (!known.has(key)) known.set(key, compute(...input));
    return known.get(key)!;
  };
}

/** The items under each key, in their order. */
export function groupedBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
