/** The flags that several commands share, in groups. */
import { structureNames } from "@crcp/engine";
import { InvalidArgumentError, Option } from "commander";
import * as parse from "./flags.js";

/** A flag that takes one value. Given twice, it is refused: silently keeping the last would change the question. */
export function flag(usage: string, help: string, read: (text: string) => unknown = String): Option {
  return new Option(usage, help).argParser((text, previous) => {
    if (previous !== undefined) throw new InvalidArgumentError("It may be given only once.");
    return read(text);
  });
}

export function repeated(usage: string, help: string, read: (text: string) => unknown = String): Option {
  const add = (text: string, previous: unknown[] = []): unknown[] => [...previous, read(text)];
  return new Option(usage, `${help} (repeatable)`).argParser(add);
}

export function choice(usage: string, help: string, choices: readonly string[]): Option {
  return new Option(usage, help).choices(choices);
}

export const columns = (): Option[] => [
  flag("--coords <X,Y,…>", "coordinate columns (default: found by their names)", parse.list),
  flag("--color <COLUMN>", "the column that gives each point its color"),
  flag("--id <COLUMN>", "the column that names each point"),
  repeated("--where <COLUMN=…>", "LOW..HIGH bounds a column, TEXT keeps rows, and != drops them"),
];

export const by = (): Option =>
  repeated("--by <COLUMN[:STEP]>", "take each group of rows alone, or each bin: timestamp:1d");

export const against = (): Option[] => [
  flag("--against <FILE>", "pair only a point of FILE... with one of this file"),
  flag("--against-coords <X,Y,…>", "its coordinate columns", parse.list),
  flag("--against-id <COLUMN>", "its column of names"),
  flag("--against-color <COLUMN>", "its column of colors"),
];

export const metric = (): Option =>
  flag("--metric <NAME>", "l1, l2, linf, lp:P or geo (default: geo for lon and lat, else l2)");

export const weights = (): Option =>
  flag("--weights <W,…>", "scale each coordinate; 0 makes it a filter only", parse.amounts);

export const distance = (): Option[] => [
  metric(),
  weights(),
  repeated("--max-gap <COLUMN=GAP>", "pair only rows this close in a column: timestamp=10min"),
  flag("--periodic <cell|L,…>", "measure to the nearest image in the file's cell, or in this one"),
];

export const limits = (): Option[] => [
  flag("--max-distance <D>", "ignore pairs farther apart: 4.5, 200m, 3mi, 0.4nm", parse.length),
  flag("--min-distance <D>", "ignore pairs closer together, such as duplicates", parse.length),
];

export const selections = (): Option[] => [
  repeated("--where-a <CONDITION>", "a condition on the first end alone"),
  repeated("--where-b <CONDITION>", "a condition on the second end alone"),
];

export const ends = (): Option[] => [
  repeated("--between <COLOR>", "a color of one end, or COLUMN=VALUE"),
  repeated("--and <COLOR>", "the same for the other end; by default any other color"),
];

/** The ranges that a page can show. */
export const shapes = (): Option[] => [
  flag("--box <MIN…,MAX…>", "low sides, then high sides, in the order of --coords; inf is open", parse.list),
  flag("--around <X,Y,RADIUS>", "a ball: 2.35,48.85,50km", parse.list),
  flag("--regions <FILE>", "each polygon of a file, or each box of a table"),
  flag("--region-id <COLUMN>", "the column that names each region"),
  flag("--region-layer <NAME>", "the layer that holds the regions"),
];

export const ranges = (): Option[] => [
  ...shapes().map((option) =>
    ["around", "regions"].includes(option.name()) ? option.conflicts(["grid", "boxes"]) : option,
  ),
  flag("--boxes <FILE>", "a table with one box a row").conflicts(["box", "grid"]),
  flag("--grid <DX[,DY]>", "each tile of a grid", parse.list),
];

export const resources = (): Option[] => [
  flag("--max-bytes <SIZE>", "the most memory for the index, such as 4GB", parse.bytes),
  flag("--threads <N>", "threads for large jobs (default: one for each core)", parse.count),
];

export const index = (): Option[] => [
  flag("--epsilon <E>", "accept a pair up to 1+E times the closest (default: 0, exact)", parse.amount),
  choice("--structure <NAME>", "the structure that answers (default: auto)", structureNames),
  choice("--anchored-method <NAME>", "how the paper's structures find anchored pairs", ["walk", "sectors"]),
  choice("--coreset-method <NAME>", "how they make their coresets", ["sweep", "wspd"]),
  ...resources(),
];

export const quiet = (): Option =>
  new Option("-q, --quiet", "say only warnings and errors on standard error");

/** @param formats The default first. */
export const output = (formats: readonly parse.Format[]): Option[] => [
  choice("--format <FORMAT>", `(default: ${formats[0]})`, formats),
  flag("-o, --output <FILE>", "write the results here, in the format that the name shows"),
  flag("--plot <FILE.svg>", "draw the points, the regions and the pairs"),
  quiet(),
];

export const reading = (): Option[] => [
  new Option("--strict", "refuse a row with a missing value instead of leaving it out"),
  new Option("--no-header", "the table has no header; give columns by number"),
  flag("--delimiter <CHAR>", "one character, tab or space (default: found)"),
  choice("--quote <MARK>", "what stands around fields", ["double", "single", "none"]),
  flag("--comment <SIGN|none>", "what starts a comment line (default: found)"),
  choice("--decimal <MARK>", "the decimal mark", ["point", "comma"]),
  choice("--date-order <ORDER>", "how to read 01/02/03", ["dmy", "mdy", "ymd"]),
  flag("--encoding <NAME>", "such as windows-1250 (default: found)"),
  flag("--sheet <NAME>", "the worksheet of an xlsx file"),
  flag("--layer <NAME>", "the layer of a map, or the obsm entry of an h5ad file"),
  flag("--geometry <COLUMN>", "a column of WKT or WKB"),
  new Option("--centroids", "take polygons as their centroids, beside the points"),
  new Option("--no-centroids", "leave polygons out, even if there are no points"),
  flag("--without <KINDS>", "atoms to leave out: waters,hydrogens,hetero", parse.atomKinds),
  flag("--alt-loc <LETTER>", "the alternate location of atoms to keep (default: the first)"),
];
