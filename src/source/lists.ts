/** As `items.flatMap(map)`, which V8 runs about ten times slower than this loop. */
export function flatMap<Item, Result>(
  items: readonly Item[],
  map: (item: Item, index: number) => readonly Result[],
): Result[] {
  const results: Result[] = [];
  for (let index = 0; index < items.length; index++) pushAll(results, map(items[index] as Item, index));
  return results;
}

/** `list.push(...items)` overflows the stack if there are many. */
export function pushAll<Item>(list: Item[], items: readonly Item[]): void {
  for (let index = 0; index < items.length; index++) list.push(items[index] as Item);
}
