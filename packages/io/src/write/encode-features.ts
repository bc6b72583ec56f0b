/** An answer's rows as GeoJSON features. */
import { msg, type Notice } from "@crcp/geometry/internal";
import { loadWriter } from "@crcp/maps";
import { type Cell, cellsOf, type Dataset, looseCells, storedCrs } from "@crcp/table";
import { loadTextWriters } from "@crcp/text";
import { type Chunks, type NewField, type NewValues, startBatches, type Tally } from "./encode-table.js";

interface Features {
  fields: readonly NewField[];
  batches: AsyncIterable<{ columns: readonly NewValues[]; geometries: readonly (object | null)[] }>;
}

/** @param data Its reference system is that of the geometries. */
export async function* encodeFeatures(
  { fields, batches }: Features,
  data: Dataset,
  { tally, onNotice }: { tally: Tally; onNotice(notice: Notice): void },
): Chunks {
  const [{ encodeGeoJson }, { jsonRecords }] = await Promise.all([loadWriter(), loadTextWriters()]);
  const names = fields.map(({ name }) => name);
  // The features travel as a further column.
  async function* columns(): AsyncGenerator<NewValues[]> {
    for await (const { columns, geometries } of batches)
      yield [...columns, looseCells(geometries.map((geometry) => ({ geometry })))];
  }
  const started = await startBatches({ fields, batches: columns() }, false, tally);
  async function* features(): AsyncGenerator<{ features: readonly Cell[]; records: string[] }> {
    for await (const { vectors, length } of started) {
      yield {
        features: cellsOf(vectors[names.length]),
        records: jsonRecords(names, vectors.slice(0, -1), length),
      };
    }
  }
  yield* encodeGeoJson(features(), storedCrs(data), {
    warn: (text) => onNotice({ level: "doubt", text: msg`${text}` }),
  });
}
