/** What the readers refuse with a LimitError, before it can exhaust memory. */
export const limits = Object.freeze({
  points: 100_000_000,
  /** Data rows, kept or not. Row numbers are 32-bit. */
  rows: 2_000_000_000,
  axes: 16,
  columns: 100_000,
  /** Distinct colors, and distinct groups. */
  labels: 10_000_000,
  /** All ids together, as UTF-8. */
  idBytes: 2 ** 31 - 1,
  /** Characters in one line, CSV row or JSON record. */
  lineLength: 2 ** 24,
  /** Blank lines of a text file, beyond one for each row. */
  blankLines: 10_000_000,
  /** Levels of JSON arrays and objects, XML elements, Arrow types or collections of geometries. */
  nesting: 64,
  /** What a gzip stream may unpack to. */
  unpackedBytes: 2 ** 36,
  /** What must be held whole: a binary file from a pipe or from gzip. */
  heldBytes: 2 ** 32,
  /** Characters of KML. */
  documentLength: 32_000_000,
  /** Cells of GPX that wait to learn whether the file also has tracks. */
  heldCells: 8_000_000,
  /** A GeoPackage, one file of a shapefile, the used chunks of a Parquet row group, or an unpacked batch of Arrow rows. */
  layerBytes: 2 ** 31 - 1,
  regions: 10_000_000,
  /** The corners of all the regions of a file. */
  corners: 20_000_000,
  /** One part of a workbook, unpacked. */
  workbookBytes: 500_000_000,
  /** The cells of a worksheet that have a value. */
  sheetCells: 100_000_000,
});
