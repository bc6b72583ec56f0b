/** Seeded random numbers: a Weyl sequence through a 32-bit mixer, two draws for 53 bits. */

/** Gives a number in [0, 1) at each call. */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  let state = mix(seed);
  const draw = (): number => {
    state = (state + 0x9e3779b9) | 0;
    return mix(state);
  };
  return () => ((draw() >>> 5) * 2 ** 26 + (draw() >>> 6)) / 2 ** 53;
}

function mix(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** A whole number from 0 to `count − 1`. */
export function below(random: Random, count: number): number {
  return Math.floor(random() * count);
}

export function pick<Item>(random: Random, items: ArrayLike<Item>): Item {
  return items[below(random, items.length)];
}

export function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

export function times<Item>(count: number, make: (i: number) => Item): Item[] {
  return Array.from({ length: count }, (_, i) => make(i));
}
