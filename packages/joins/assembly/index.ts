/**
 * The vector code, in AssemblyScript. `pnpm assemble` compiles it into src/vector-bytes.ts.
 *
 * It works on four float32 at a time, with a margin for its rounding. What it cannot decide within that
 * margin it hands back, and every distance that is reported is measured by the kernel, in float64.
 */
export { configure } from "./blocks";
export { count } from "./count";
export {
  AXES,
  BLOCKS,
  CAPACITY,
  COUNTS,
  HITS,
  LEAF,
  LEAVES,
  LIMITS,
  LISTED,
  LISTED_COLUMN,
  MOST_COUNTS,
  MOST_LISTED,
  PATCH_SIZE,
  TRIED,
  WINNERS,
} from "./layout";
export { scan } from "./scan";
export { aim, choose } from "./shortlist";
