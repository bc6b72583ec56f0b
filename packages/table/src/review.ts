/** A word on each thing that often makes the closest pair an artifact. */
import type { Dataset } from "./dataset.js";
import { counted, option, quote } from "./errors.js";
import type { Cell } from "./table.js";
import { lookalikes, toLabel } from "./values/labels.js";

/** Watches a column that names images or samples, for points of several that may be paired. */
export class Pooling {
  pooled = false;
  /** For each group, the image of its first point. */
  private readonly firsts: Cell[] = [];

  constructor(readonly column: number) {}

  see(row: readonly Cell[], group: number): void {
    const cell = row[this.column];
    if (this.pooled || cell === this.firsts[group]) return;
    const [label, first] = [toLabel(cell), toLabel(this.firsts[group])];
    if (first === "") this.firsts[group] = label;
    else this.pooled = label !== "" && label !== first;
  }
}

export function pooledWarning(column: string): string {
  return `rows with different values of ${quote(column)} are pooled; if each has its own origin, add ${option("by")} ${quote(column)}`;
}

export function review(data: Dataset): void {
  const { coords, dims, rows, labels, notices, warnings } = data;
  for (const { reason, count, firstRow, faulty } of data.leftOut) {
    if (faulty) warnings.push(`left out ${counted(count, "row")}, first row ${firstRow}: ${reason}`);
    else notices.push(`left out ${counted(count, "row")}: ${reason}`);
  }
  for (const [kind, names] of Object.entries({ colors: labels, groups: data.groups?.labels ?? [] })) {
    const twins = lookalikes(names)?.map(quote);
    if (twins)
      warnings.push(`${twins.join(" and ")} differ only in case or spelling, and count as two ${kind}`);
  }
  const rounded = labels.find((label) => /^\d(?:[.,]\d{1,5})?E\+\d\d$/.test(label));
  if (rounded) {
    warnings.push(
      `the color ${quote(rounded)} looks like a long number that a spreadsheet rounded, which may have merged colors`,
    );
  }
  if (rows.length === 0) warnings.push("there are no points");
  else if (labels.length === 1 && data.colorColumn !== "")
    warnings.push(`every point has the color ${quote(labels[0])}`);
  if (!data.geographic) return;
  let unfixed = 0;
  let first = 0;
  for (let i = 0; i < rows.length; i++) {
    if (coords[i * dims] === 0 && coords[i * dims + 1] === 0 && unfixed++ === 0) first = rows[i];
  }
  if (unfixed > 0) {
    warnings.push(
      `kept ${counted(unfixed, "row")} at 0,0, first row ${first}; that position often means "no fix"`,
    );
  }
}
