/** Where things lie in the memory, in bytes. */

export const CAPACITY: i32 = 32;
const MOST_COLUMNS: i32 = 40;
/** The bytes of CAPACITY numbers. */
export const LANES: usize = 4 * CAPACITY;
export const TAGS: usize = LANES;
export const VALUES: usize = 16;
export const COLUMN: usize = VALUES + LANES;

/** Four float64 for each column: its scale, its period or Infinity, its scaled gap, and one unused. */
export const AXES: usize = 0;
/** For each query, as a float64, the comparable distance from which it wants no point. */
export const LIMITS: usize = AXES + 32 * MOST_COLUMNS;
/** The same as float32, scaled and with the margin. */
export const WIDENED: usize = LIMITS + 8 * CAPACITY;
/** The queries' columns, measured from the targets' origins. A gap with its margin, and the shift, take the origin's place. */
export const MOVED: usize = WIDENED + LANES;
/** Two bytes for each pair that is listed: the query's place in its block, and then the target's. */
export const HITS: usize = MOVED + COLUMN * MOST_COLUMNS;

/** The most targets in a shortlist, and the most points, and so leaves, in a patch. */
export const MOST_LISTED: i32 = 1024;
export const PATCH_SIZE: i32 = 256;
/** A column of the shortlist has room for padding. */
export const LISTED_COLUMN: usize = 4 * (MOST_LISTED + 16);
/** The shortlist's x, y, z and tags. */
export const LISTED: usize = HITS + 2 * CAPACITY * CAPACITY + 16;
/** For each listed target, its length to the present leaf's box. */
export const BOUNDS: usize = LISTED + 4 * LISTED_COLUMN;
/** Four times the places of the targets that the leaf has tried. */
export const TRIED: usize = BOUNDS + LISTED_COLUMN;
/** For each query of the leaf: four times the place of its nearest target, its length, and the next length. */
export const WINNERS: usize = TRIED + LISTED_COLUMN;
export const FIRSTS: usize = WINNERS + LANES;
export const SECONDS: usize = FIRSTS + LANES;
/** Each leaf of the patch: its x, y, z and tags, and then its box as four minima and four maxima. */
export const LEAF: usize = 4 * LANES + 32;
export const LEAVES: usize = SECONDS + LANES;

/** Rows of CAPACITY counts. */
export const MOST_COUNTS: i32 = 8192;
export const COUNTS: usize = LEAVES + LEAF * PATCH_SIZE;
export const BLOCKS: usize = COUNTS + LANES * MOST_COUNTS;
