/** GROMACS' .gro: frames of a title, a count, that many atoms in fixed columns, and a box. Lengths are in nm. */

import type { Context, Table } from "@crcp/table";
import { counted, DataError, quote } from "@crcp/table";
import { readLines } from "@crcp/text";
import { type Atom, bareAtom } from "./atoms.js";
import { Cells, cellFromVectors } from "./cells.js";
import { elementOf } from "./chemistry.js";
import { decimalAt, textIn } from "./fixed-width.js";
import { moleculeTable } from "./table.js";

/** Moving the decimal point in the text rounds once, where a product would round twice. */
function toAngstroms(text: string): number {
  return /e/i.test(text) ? Number(text) * 10 : Number(`${text}e1`);
}

export function openGro(text: AsyncIterable<string>, context: Context): Table {
  const cells = new Cells(true);
  context.notice("the file's nanometers are read as ångströms: 1 nm is 10 Å");
  return moleculeTable(
    { format: "GRO", atoms: readAtoms(text, cells), more: ["serial"], cells, color: "residue", unit: "Å" },
    context,
  );
}

async function* readAtoms(text: AsyncIterable<string>, cells: Cells): AsyncGenerator<Atom[]> {
  let expected: "title" | "count" | "atoms" = "title";
  let [number, model, count, left] = [0, 0, 0, 0];
  let titled = false;
  let label = "";
  const known: Known = new Map();
  for await (const lines of readLines(text)) {
    const atoms: Atom[] = [];
    for (const line of lines) {
      number++;
      if (expected === "title") [expected, titled] = ["count", line.trim() !== ""];
      else if (expected === "count") {
        // Blank lines may end the file.
        if (!titled && line.trim() === "") continue;
        if (!/^\s*\d+\s*$/.test(line))
          throw new DataError(`line ${number}: ${quote(line)} is not a number of atoms`);
        [expected, count, left] = ["atoms", Number(line), Number(line)];
        label = String(++model);
      } else if (left > 0) {
        const atom = readAtom(line, label, known);
        if (!atom) {
          throw new DataError(
            `line ${number}: expected atom ${count - left + 1} of ${count}, with its coordinates in fixed columns from 21`,
          );
        }
        atoms.push(atom);
        left--;
      } else {
        const box = boxIn(line).map(toAngstroms);
        if ((box.length !== 3 && box.length !== 9) || !box.every(Number.isFinite)) {
          throw new DataError(
            `line ${number}: expected the box after ${counted(count, "atom")}, as 3 or 9 numbers`,
          );
        }
        const [ax, by, cz, ay = 0, az = 0, bx = 0, bz = 0, cx = 0, cy = 0] = box;
        const cell = cellFromVectors([
          [ax, ay, az],
          [bx, by, bz],
          [cx, cy, cz],
        ]);
        if (cell) cells.byModel.set(label, cell);
        expected = "title";
      }
    }
    yield atoms;
  }
  if (expected === "atoms" || (expected === "count" && titled)) {
    throw new DataError(`the .gro file is cut short: it ends at line ${number}, before a frame's box`);
  }
}

/** Its fields have one width, so large numbers run together. They also have the same number of decimals. */
function boxIn(line: string): string[] {
  const text = line.trim();
  if (!/\.\d+(\.|-)/.test(text)) return text.split(/\s+/);
  const decimals = text.length - text.lastIndexOf(".") - 1;
  return text
    .replace(new RegExp(`\\.\\d{${decimals}}`, "g"), "$& ")
    .trim()
    .split(/\s+/);
}

/** By the ten columns of a residue's and an atom's name, which a trajectory repeats over and over. */
type Known = Map<string, { residue: string; name: string; element: string }>;
const MOST_KNOWN = 100_000;

function readAtom(line: string, model: string, known: Known): Atom | undefined {
  // The distance between two decimal points is the width of each number.
  const point = line.indexOf(".", 20);
  const width = line.indexOf(".", point + 1) - point;
  const position = [
    decimalAt(line, 20, width, 10),
    decimalAt(line, 20 + width, width, 10),
    decimalAt(line, 20 + 2 * width, width, 10),
  ];
  if (width < 4 || Number.isNaN(position[0] + position[1] + position[2])) return undefined;
  const key = line.slice(5, 15);
  let names = known.get(key);
  if (!names) {
    const [residue, name] = [key.slice(0, 5).trim(), key.slice(5).trim()];
    names = { residue, name, element: elementOf(name, residue, true) };
    if (known.size < MOST_KNOWN) known.set(key, names);
  }
  const { residue, name, element } = names;
  return bareAtom(position, residue, textIn(line, 1, 5), name, element, model, [textIn(line, 16, 20)]);
}
