/** What other programs keep in a table's metadata, once the table has gained columns. */
import type { Schema } from "@uwdata/flechette";

/** These restate the columns, and their programs would trust them and see no others. */
const RESTATED = [
  "org.apache.spark.sql.parquet.row.metadata",
  "parquet.avro.schema",
  "avro.schema",
  "iceberg.schema",
];

export function metadataToWrite({ metadata }: Schema): Map<string, string> {
  const kept = new Map([...(metadata ?? [])].filter(([key]) => !RESTATED.includes(key)));
  const pandas = kept.get("pandas");
  if (pandas) kept.set("pandas", withTextNames(pandas));
  return kept;
}

/** pandas casts all names to the type that they had, such as numbers or tuples, which fails for the new ones. */
function withTextNames(pandas: string): string {
  try {
    const described = JSON.parse(pandas);
    const [level, ...more] = described.column_indexes;
    const isText = more.length === 0 && /^(object|str)/.test(level.numpy_type);
    return isText ? pandas : JSON.stringify({ ...described, column_indexes: [] });
  } catch {
    return pandas;
  }
}
