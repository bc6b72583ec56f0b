/** The page's scripts and style. A build replaces this module with its value: see `build/inline.ts`. */
import { type Assets, compileAssets } from "../build/compile.js";

export const assets: Assets = compileAssets();
