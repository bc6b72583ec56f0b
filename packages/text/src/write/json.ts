import { type Cell, cellAt, cellJson, printable, type Vector } from "@crcp/table";

/** JSON has no infinity, and `null` would lose it. */
function spell(cell: Cell): string {
  return cell === Infinity || cell === -Infinity ? `"${cell}"` : cellJson(cell);
}

/** A JSON object for each of `length` rows. They are written by hand, since an object would put a name such as "1" first. */
export function jsonRecords(names: readonly string[], vectors: readonly Vector[], length: number): string[] {
  const keys = names.map((name, i) => `${i === 0 ? "" : ","}${JSON.stringify(name)}:`);
  return Array.from({ length }, (_, row) =>
    printable(`{${vectors.reduce((all, vector, i) => all + keys[i] + spell(cellAt(vector, row)), "")}}`),
  );
}
