/** Sorts so that `frame2` comes before `frame10`, in the same way under every locale. */
export function sortNaturally<T>(items: readonly T[], textOf: (item: T) => string): T[] {
  const padded = (text: string): string =>
    `${text.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${text}`;
  return items
    .map((item) => ({ item, key: padded(textOf(item)) }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ item }) => item);
}
