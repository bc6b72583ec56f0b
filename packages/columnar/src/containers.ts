/** What zip archives and folders share. */
import type { Context, Input, Table } from "@crcp/table";

export type Opener = (input: Input, context: Context) => Promise<Table>;

/** What is kept beside a table to describe it or to draw it. */
export const BESIDE =
  /(^|\/)(\.[^/]*|(read_?me|licen[cs]e|citations?|rights|terms|datapackage)\b[^/]*)$|\.(md|pdf|docx?|rtf|html?|xml|xsd|png|jpe?g|gif|svg|tiff?|qml|qmd|csvt|prj|crc|zip)$/i;
