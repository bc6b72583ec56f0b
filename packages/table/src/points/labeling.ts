/** From the labels as they were collected to the colors, groups and zones that they mean. */
import type { Categories } from "../dataset.js";
import { quote } from "../errors.js";
import type { Context } from "../table.js";
import { renumbered } from "./drop-points.js";

/** Gives each label the name that `rename` says, and one code to those that then agree. */
function merged(categories: Categories, rename: (label: string) => string): Categories {
  const names = categories.labels.map(rename);
  const codeOf = new Map(names.map((name, code) => [name, code]));
  const codes = Int32Array.from(names, (name) => codeOf.get(name) as number);
  return renumbered({ ...categories, codes: categories.codes.map((code) => codes[code]), labels: names });
}

/** pandas writes the whole number 7 as 7.0 where its column has a gap, so tables that were joined may have both. */
export function withWholeNumbers(categories: Categories, { choice }: Context): Categories {
  const { column, labels } = categories;
  const bare = (label: string): string => label.replace(/^(-?\d+)\.0+$/, "$1");
  const floats = labels.filter((label) => label.endsWith("0") && bare(label) !== label);
  // Beside 1.1, the label 1.0 may be a part of the cluster 1.
  if (floats.length === 0 || labels.some((label) => /^\d+\.\d*[1-9]/.test(label))) return categories;
  const all = new Set(labels);
  const twin = floats.find((label) => all.has(bare(label)));
  if (twin === undefined) return categories;
  choice(`${quote(twin)} and ${quote(bare(twin))} are taken as one value of ${quote(column)}`);
  return merged(categories, bare);
}

/** Points differ in color if they differ in any of the columns. */
export function combined(columns: readonly Categories[]): Categories {
  return columns.reduce((a, b) => {
    const known = new Map<number, number>();
    const spelled = new Set<string>();
    const codes = a.codes.map((code, point) => {
      const key = code * b.labels.length + b.codes[point];
      if (!known.has(key)) {
        const parts = [a.labels[code], b.labels[b.codes[point]]];
        // "a / b" with "c" is not "a" with "b / c".
        spelled.add(
          spelled.has(parts.join(" / "))
            ? parts.map((part) => JSON.stringify(part)).join(" / ")
            : parts.join(" / "),
        );
        known.set(key, known.size);
      }
      return known.get(key) as number;
    });
    return { column: `${a.column} / ${b.column}`, codes, labels: [...spelled] };
  });
}

/** The bands of one UTM zone share a plane, if they lie on one side of the equator. */
export function withoutBands(zones: Categories): Categories {
  const partsOf = (label: string): string[] =>
    /^0?(\d\d?)(?:\.0)?\s*([C-X]?)$/i.exec(label)?.slice(1) ?? [label, ""];
  // N and S alone are hemispheres. Among other letters they are bands, both in the north.
  const hasBands = zones.labels.some((label) => /[^NS]/i.test(partsOf(label)[1]));
  return merged(zones, (label) => {
    const [zone, letter] = partsOf(label.toUpperCase());
    return hasBands && letter ? `${zone}${letter < "N" ? "S" : "N"}` : zone + letter;
  });
}
