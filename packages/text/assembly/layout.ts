/** Where things lie in the memory, in bytes. */

/** For each byte, 1 if a plain row may start with it. */
export const OPENERS: i32 = 0;
export const TEXT: i32 = 256;
export const CAPACITY: i32 = 1 << 20;
/** For each field of the run, the position in the text of the separator or line end after it. */
export const ENDS: i32 = TEXT + CAPACITY + 64;
/** The powers of ten that are exact as float64. */
export const POWERS: i32 = ENDS + 4 * CAPACITY + 256;
/** The rest of the memory is the writers' to lay out. */
export const FREE: i32 = POWERS + 256;
