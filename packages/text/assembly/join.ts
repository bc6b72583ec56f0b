/**
 * Writes lines of delimited text from `start` on, and gives their end, or −1 if that would come near `limit`.
 * @param columns For each column, the addresses of its bytes, and of its fields' starts and ends in them.
 */
export function join(columns: i32, width: i32, rows: i32, separator: i32, start: i32, limit: i32): i32 {
  let out = start;
  for (let row = 0; row < 4 * rows; row += 4) {
    for (let column = columns, last = columns + 12 * width; column < last; column += 12) {
      const first = load<i32>(load<i32>(column, 4) + row);
      const size = load<i32>(load<i32>(column, 8) + row) - first;
      const from = load<i32>(column) + first;
      if (size + 17 > limit - out) return -1;
      // What is copied past a field's end is written over.
      for (let at = 0; at < size; at += 16) v128.store(out + at, v128.load(from + at));
      store<u8>(out + size, separator);
      out += size + 1;
    }
    store<u8>(out - 1, 10);
  }
  return out;
}
