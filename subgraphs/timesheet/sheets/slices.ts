const SHEETS_AT_ONCE = 500;

/** Work on many timesheets goes slice by slice, so that only one slice's lines are in memory. */
export function* slices<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let at = 0; at < items.length; at += SHEETS_AT_ONCE) yield items.slice(at, at + SHEETS_AT_ONCE);
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
