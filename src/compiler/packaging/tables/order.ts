/** Sorts by a text in which numbers count by their value, so that "AC-2" comes before "AC-10" in any locale. */
export function inNaturalOrder<Item>(items: Iterable<Item>, textOf: (item: Item) => string): Item[] {
  return [...items]
    .map((item) => ({ item, key: textOf(item).replace(/\d+/g, (digits) => digits.padStart(10, "0")) }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ item }) => item);
}
