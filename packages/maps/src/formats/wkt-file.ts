/** A file of nothing but geometries in well-known text. Each may be quoted, and may run over several lines. */

import type { Row, Table } from "@crcp/table";
import { fromRows } from "@crcp/table";
import { checkLength, readLines } from "@crcp/text";

export function openWktFile(text: AsyncIterable<string>, header?: string): Table {
  async function* rows(): AsyncGenerator<Row[]> {
    let open = "";
    let depth = 0;
    let headed = header !== undefined;
    for await (const lines of readLines(text)) {
      const batch: Row[] = [];
      for (const line of lines) {
        open += `${line} `;
        depth += line.split("(").length - line.split(")").length;
        checkLength(open.length, "a geometry");
        if (depth > 0) continue;
        const cell = open.trim().replace(/^"|"$/g, "");
        if (cell !== "" && !headed) batch.push([cell]);
        headed &&= cell === "";
        [open, depth] = ["", 0];
      }
      yield batch;
    }
    if (open !== "") yield [[open]];
  }
  return { format: "WKT", columns: [header ?? "WKT"], batches: fromRows(rows) };
}
