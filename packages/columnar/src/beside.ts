/** What is kept beside a table, in a zip archive or a folder, to describe it or to draw it. */
export const BESIDE =
  /(^|\/)(\.[^/]*|(read_?me|licen[cs]e|citations?|rights|terms|datapackage)\b[^/]*)$|\.(md|pdf|docx?|rtf|html?|xml|xsd|png|jpe?g|gif|svg|tiff?|qml|qmd|csvt|prj|crc|zip)$/i;
