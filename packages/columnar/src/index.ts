export type { Opener } from "./containers.js";

/** Each format is loaded when a file needs it, which keeps start-up short. */
export const loadAnndata = () => import("./anndata/anndata.js");
export const loadArrow = () => import("./arrow/arrow.js");
export const loadArrowWriter = () => import("./arrow/write.js");
export const loadFolder = () => import("./folder.js");
export const loadJson = () => import("./json/json.js");
export const loadParquet = () => import("./parquet/parquet.js");
export const loadParquetWriter = () => import("./parquet/write.js");
export const loadZip = () => import("./zip.js");
