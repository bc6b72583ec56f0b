/** Writes a job's results as they are found, in the format and to the place that its options ask for. */

import { extname } from "node:path";
import { type Answer, type Batch, mapPosition, printable } from "@crcp/dataset/internal";
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { counted, encodeFeatures, encodeTable, loadArrow, type Tally } from "@crcp/io/internal";
import type { Job, Outcome } from "./job.js";
import type { OutputFormat } from "./options.js";
import { type Chunks, writeOutput } from "./output-file.js";

const ENDINGS: Record<OutputFormat, string[]> = {
  text: [".txt"],
  csv: [".csv"],
  tsv: [".tsv"],
  json: [".json", ".jsonl", ".ndjson"],
  geojson: [".geojson"],
  parquet: [".parquet"],
  arrow: [".arrow", ".feather"],
};
const BLOCK = 1 << 16;

export class Results {
  readonly format: OutputFormat;
  readonly tally: Tally = { rows: 0 };

  /** Settles the format before any long work. @param hasPlaces Whether the rows can be features of a map. */
  constructor(
    private readonly job: Job,
    hasPlaces: boolean,
  ) {
    const { format, output } = job.options;
    const all = job.spec.schema.format.choices as OutputFormat[];
    const formats = all.filter((some) => hasPlaces || some !== "geojson");
    const ending = typeof output === "string" ? extname(output).toLowerCase() : "";
    const shown = ending === "" ? formats[0] : formats.find((some) => ENDINGS[some].includes(ending));
    if (output === undefined && format)
      throw new OptionError(msg`${option("format")} needs ${option("output")}`);
    const chosen = output === undefined ? "arrow" : (format ?? shown);
    if (!chosen) {
      const known = formats.flatMap((some) => ENDINGS[some]).join(" ");
      throw new OptionError(
        msg`cannot tell the format of ${output}; end its name in ${known}, or add ${option("format")}`,
      );
    }
    if (!formats.includes(chosen)) {
      throw new OptionError(
        msg`this table has no ${option("format", format)}; there are ${formats.join(", ")}`,
      );
    }
    if (typeof output === "object" && output.isTTY && (chosen === "parquet" || chosen === "arrow")) {
      throw new OptionError(msg`${chosen} is not for a terminal; name a file with ${option("output")}`);
    }
    this.format = chosen;
  }

  /** @param chunks The bytes of the format. Making them adds to `tally`. */
  async write(chunks: Chunks): Promise<Outcome> {
    const { job, tally } = this;
    const { output } = job.options;
    if (output === undefined) {
      const [{ tableOfFile }, { buffer }] = await Promise.all([loadArrow(), import("node:stream/consumers")]);
      const table = tableOfFile(await buffer(chunks as AsyncIterable<Uint8Array>));
      return { rows: tally.rows, notices: job.notices, table };
    }
    await writeOutput(output, chunks);
    if (typeof output === "string") job.say(`wrote ${output}: ${counted(tally.rows, "row")}`);
    return { rows: tally.rows, notices: job.notices };
  }

  /** @param watch Sees each batch before it is written. */
  answer<B extends Batch>(
    { fields, batches }: Answer<B>,
    data: Dataset,
    watch?: (batch: B) => void,
  ): Promise<Outcome> {
    const { format, tally } = this;
    async function* each<T>(make: (batch: B) => T): AsyncGenerator<T> {
      for await (const batch of batches) {
        watch?.(batch);
        yield make(batch);
      }
    }
    if (format === "geojson") {
      mapPosition(data);
      const features = each((batch) => ({
        columns: batch.columns(),
        geometries: Array.from({ length: batch.length }, (_, i) => batch.geometry?.(i) ?? null),
      }));
      return this.write(
        encodeFeatures({ fields, batches: features }, data, { tally, onNotice: this.job.onNotice }),
      );
    }
    // Pairs and encounters have a form of their own for people, and are nested in JSON.
    const isPlain = ["nearest", "count"].includes(this.job.spec.question);
    if (format === "json" || (format === "text" && !isPlain))
      return this.write(this.lines(each((batch) => batch)));
    return this.write(encodeTable(format, { fields, batches: each((batch) => batch.columns()) }, { tally }));
  }

  private async *lines(batches: AsyncIterable<Batch>): AsyncGenerator<string> {
    for await (const batch of batches) {
      this.tally.rows += batch.length;
      for (let i = 0; i < batch.length; ) {
        let block = "";
        for (; i < batch.length && block.length < BLOCK; i++) {
          block += this.format === "text" ? batch.text?.(i) : `${printable(JSON.stringify(batch.row(i)))}\n`;
        }
        yield block;
      }
    }
  }
}
