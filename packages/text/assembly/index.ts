/** The fast paths of delimited text, in AssemblyScript. `pnpm assemble` compiles them into src/vector-bytes.ts. */
export { cut } from "./cut";
export { join } from "./join";
export { CAPACITY, ENDS, FREE, OPENERS, TEXT } from "./layout";
export { spell } from "./numbers";
