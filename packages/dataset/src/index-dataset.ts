/** One index of all a dataset's points. */
import type { CrcpIndex } from "@crcp/engine";
import { OptionError } from "@crcp/geometry";
import { checkOptions, msg, option } from "@crcp/geometry/internal";
import type { Dataset } from "@crcp/io";
import { quote } from "@crcp/io/portable";
import { tamed } from "./bounds.js";
import { framesApart } from "./frames.js";
import { Indexer } from "./indexer.js";
import { speaker } from "./notices.js";
import { DATASET_OPTIONS } from "./options/schemas.js";
import type { DatasetOptions } from "./options/types.js";

/**
 * The index that the command would make of what `readPoints` gave: in meters for longitude and latitude, with extra
 * axes that only filter, and with labels for colors. It holds all the points, whatever their group. So it refuses
 * images or time points that a table would answer apart, unless `by` is `"none"`.
 */
export function indexDataset(dataset: Dataset, options: DatasetOptions & { by?: "none" } = {}): CrcpIndex {
  checkOptions(options, { ...DATASET_OPTIONS, by: { kind: "text", choices: ["none"] } }, "indexDataset");
  const [frame] = options.by ? [] : framesApart(dataset, [], options, () => {});
  if (frame) {
    throw new OptionError(
      msg`one index would pair points with different values of ${quote(frame.column)}; read one value with ${option("where")}, ask pairTable, or add ${option("by", "none")}`,
    );
  }
  return new Indexer(tamed(dataset).data, options, speaker(options)).index(undefined, false);
}
