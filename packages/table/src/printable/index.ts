/** An entry of its own, so that the command can print its help without loading the engine. Not promised to stay. */

/** Control characters, and the marks that reorder a line. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Text that cannot act on a terminal. Unsafe characters are written as JSON writes them, so JSON stays valid. */
export function printable(text: string): string {
  return text.replace(UNSAFE, (unsafe) => `\\u${unsafe.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
