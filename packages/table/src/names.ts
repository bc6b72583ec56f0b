/** Matching what the user typed against the names in a file. */
import { OptionError } from "@crcp/geometry";
import { distance } from "fastest-levenshtein";
import { quote } from "./errors.js";

/** A name without its letter case, spaces and punctuation. */
export function fold(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_.:-]+/g, "");
}

export function listNames(names: readonly string[], most = 12): string {
  const more = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).map(quote).join(", ") + more;
}

/** The end of a message on an unknown name: the nearest known ones, or else the first few. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return "there are none";
  const typed = fold(name).slice(0, 100);
  const near = known
    .slice(0, 100_000)
    .map((candidate) => {
      const folded = fold(candidate).slice(0, 100);
      const edits = distance(typed, folded);
      return { candidate, cost: typed.length > 2 && folded.includes(typed) ? Math.min(edits, 1.5) : edits };
    })
    .filter(({ cost }) => cost <= Math.min(typed.length - 1, Math.max(2, typed.length / 3)))
    .sort((a, b) => a.cost - b.cost)
    .slice(0, 3);
  if (near.length === 0) return `there are ${listNames(known)}`;
  return `did you mean ${near.map(({ candidate }) => quote(candidate)).join(" or ")}?`;
}

/** The positions of the names that match: exactly if any does, otherwise once folded. */
export function matches(name: string, names: readonly string[]): number[] {
  const where = (test: (other: string) => boolean): number[] =>
    names.flatMap((other, i) => (test(other) ? [i] : []));
  const exact = where((other) => other === name.trim());
  const folded = fold(name);
  return exact.length > 0 ? exact : where((other) => fold(other) === folded);
}

/** The position of the column that `name` means. A number that is no column's name counts from 1. */
export function findColumn(name: string, columns: readonly string[]): number {
  const found = matches(name, columns);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const numbers = found.map((i) => i + 1).join(" and ");
    throw new OptionError(
      `columns ${numbers} are all called ${quote(name)}; give the number of the one you mean`,
    );
  }
  if (/^[1-9]\d*$/.test(name) && Number(name) <= columns.length) return Number(name) - 1;
  throw new OptionError(`no column is called ${quote(name)}; ${suggest(name, columns)}`);
}

/** The names, each with `_new` after it as often as it takes to differ from those before it. */
export function distinctNames(names: readonly string[]): string[] {
  const given = new Set(names);
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    while (taken.has(free) || (free !== name && given.has(free))) free += "_new";
    taken.add(free);
    return free;
  });
}
