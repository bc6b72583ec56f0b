export function countOnes(word: number): number {
  const twos = word - ((word >>> 1) & 0x55555555);
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The position of the lowest set bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The set bits before `position`, given its word at `words[at]` and the count before that word next to it. */
export function onesBefore(words: Int32Array, at: number, position: number): number {
  return words[at + 1] + countOnes(words[at] & ~(-1 << (position & 31)));
}

/** Mixes two whole numbers. The high bits are the good ones. */
export function hashOfTwo(a: number, b: number): number {
  return Math.imul(Math.imul(a, 0x85ebca6b) + b, 0x9e3779b1);
}
