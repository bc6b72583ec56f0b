/** The columns that a dataset holds beside its coordinates, by name. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import type { Categories, Dataset, Values } from "@crcp/io";
import { DataError, FILE_COLUMN, findColumn, matches, quote } from "@crcp/io/portable";
import { columnOf } from "./axes.js";
import { fileOf, type JoinedDataset, mergeCategories, type NamedDataset } from "./join.js";

/** A column as labels. The code −1 marks the points of a joined file that lacks it. */
export function categoriesOf(column: string, data: JoinedDataset): Categories {
  const found = findCategories(column, data);
  if (found) return found;
  const name = data.columns[findColumn(column, data.columns)];
  throw new OptionError(msg`the column ${quote(name)} was not read; read it with ${option("keep", [name])}`);
}

/** The same for a question about all the points. A file that has the column must have been read with it. */
export function categoriesOfAll(column: string, data: JoinedDataset): Categories {
  for (const { data: source } of data.sources ?? []) {
    if (hasColumn(column, source.columns)) categoriesOf(column, source);
  }
  return categoriesOf(column, data);
}

export function findCategories(column: string, data: JoinedDataset): Categories | undefined {
  const { sources } = data;
  if (sources) {
    const isFile = matches(column, [FILE_COLUMN]).length > 0;
    // A file's own column of that name comes first.
    const own = (source: NamedDataset): Categories | undefined =>
      findCategories(column, source.data) ?? (isFile ? fileOf(source) : undefined);
    const merged = mergeCategories(sources, own);
    return merged.column === "" ? undefined : merged;
  }
  const name = nameIn(column, data);
  const kept = [data.groups, ...(data.kept ?? []), ...(data.frames ?? []), data.files].find(
    (some) => some && some.column === name,
  );
  return kept ?? (name === data.colorColumn ? colorsOf(data) : undefined);
}

export function colorsOf({ colorColumn, colors, labels }: Dataset): Categories {
  return { column: colorColumn, codes: colors, labels };
}

/** A column as numbers or times. The points of a joined file that lacks it have NaN. */
export function valuesOf(column: string, data: JoinedDataset): Values {
  if (data.sources) {
    const values = new Float64Array(data.rows.length).fill(NaN);
    let model: (Values & { file: string }) | undefined;
    let start = 0;
    for (const { name: file, data: source } of data.sources) {
      if (hasColumn(column, source.columns)) {
        const own = valuesOf(column, source);
        values.set(own.values, start);
        // A file with no values cannot show whether the column holds times.
        if (!model || model.values.every(Number.isNaN)) model = { ...own, file };
        else if (own.kind !== model.kind && !own.values.every(Number.isNaN)) {
          throw new DataError(
            `${quote(own.column)} holds a ${model.kind} in ${model.file}, and a ${own.kind} in ${file}`,
          );
        }
      }
      start += source.rows.length;
    }
    if (model) return { column: model.column, kind: model.kind, values };
  }
  const name = data.columns[findColumn(column, data.columns)];
  const kept = data.values?.find((some) => some.column === name);
  if (kept) return kept;
  const axis = data.axes.findIndex((candidate) => candidate.name === name);
  if (axis < 0) {
    throw new OptionError(
      msg`the column ${quote(name)} was not read; read it with ${option("keepValues", [name])}`,
    );
  }
  return { column: name, kind: data.axes[axis].kind, values: columnOf(data, axis) };
}

/** Whether a name, or a number that counts from 1, means one of the columns. */
export function hasColumn(column: string, columns: readonly string[]): boolean {
  return (
    matches(column, columns).length > 0 || (/^[1-9]\d*$/.test(column) && Number(column) <= columns.length)
  );
}

/** Whether a name means the name of each point's file, which it does unless the file has such a column. */
export function isFileName(column: string, columns: readonly string[]): boolean {
  return matches(column, [FILE_COLUMN]).length > 0 && !hasColumn(column, columns);
}

/** Under `against`, the dataset with only the columns of the first (0) or the second (1) input. */
export function sideOf(data: JoinedDataset, side: number, split: number | undefined): JoinedDataset {
  if (split === undefined || !data.sources) return data;
  let start = 0;
  const sources = data.sources.map((source) => {
    const isOwn = start < split === (side === 0) || source.data.rows.length === 0;
    start += source.data.rows.length;
    return isOwn ? source : { ...source, data: { ...source.data, columns: [] } };
  });
  return {
    ...data,
    sources,
    columns: [...new Set([...sources.flatMap((source) => source.data.columns), FILE_COLUMN])],
  };
}

/** Whether `per` means the colors, whatever their column is called. */
export function isPerColor(per: string): boolean {
  return matches(per, ["color"]).length > 0;
}

/** In a molecule, `residue` means each single residue, such as "A GLN42", and not each kind of residue. */
export function perColumn(column: string, columns: readonly string[]): string {
  const isMolecule = ["residue_id", "residue_number", "alt_loc"].every((name) => columns.includes(name));
  return isMolecule && matches(column, ["residue"]).length > 0 ? "residue_id" : column;
}

function nameIn(column: string, { columns }: Dataset): string | undefined {
  return hasColumn(column, columns) ? columns[findColumn(column, columns)] : undefined;
}
