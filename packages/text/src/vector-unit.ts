/** The WebAssembly of the folder `assembly`, which describes its functions and its memory. */
import { type VectorCode, vectorCode } from "@crcp/geometry/internal";
import { VECTOR_BYTES } from "./vector-bytes.js";

export type VectorUnit = VectorCode<
  "OPENERS" | "TEXT" | "CAPACITY" | "ENDS" | "FREE",
  "cut" | "spell" | "join"
>;

const PAGES = 640;

export const vectorUnit: () => VectorUnit | undefined = vectorCode(
  VECTOR_BYTES,
  PAGES,
  (code: VectorUnit) => code,
);
