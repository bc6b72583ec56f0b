/** GROMACS' .gro: frames of a title, a count, that many atoms in fixed columns, and a box. Lengths are in nm. */

import type { Context, Table } from "@crcp/table";
import { counted, DataError, quote } from "@crcp/table";
import { readLines } from "@crcp/text";
import { type Atom, BARE_ATOM, moleculeTable } from "./atoms.js";
import { Cells, cellFromVectors } from "./cells.js";
import { elementOf } from "./chemistry.js";

const DECIMAL = /^ *[+-]?\d*\.\d+$/;

/** Moving the decimal point in the text rounds once, where a product would round twice. */
function toAngstroms(text: string): number {
  return /e/i.test(text) ? Number(text) * 10 : Number(`${text}e1`);
}

export function openGro(text: AsyncIterable<string>, context: Context): Table {
  const cells = new Cells();
  context.notice("the file's nanometers are read as ångströms: 1 nm is 10 Å");
  return moleculeTable(
    { format: "GRO", atoms: readAtoms(text, cells), more: ["serial"], cells, color: "residue" },
    context,
  );
}

async function* readAtoms(text: AsyncIterable<string>, cells: Cells): AsyncGenerator<Atom[]> {
  let expected: "title" | "count" | "atoms" = "title";
  let [number, model, count, left] = [0, 0, 0, 0];
  let titled = false;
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
        model++;
      } else if (left > 0) {
        const atom = readAtom(line, String(model));
        if (!atom) {
          throw new DataError(
            `line ${number}: expected atom ${count - left + 1} of ${count}, with its coordinates in fixed columns from 21`,
          );
        }
        atoms.push(atom);
        left--;
      } else {
        const box = line.trim().split(/\s+/).map(toAngstroms);
        if ((box.length !== 3 && box.length !== 9) || !box.every(Number.isFinite)) {
          throw new DataError(
            `line ${number}: expected the box after ${counted(count, "atom")}, as 3 or 9 numbers`,
          );
        }
        const [ax, by, cz, ay = 0, az = 0, bx = 0, bz = 0, cx = 0, cy = 0] = box;
        const cell = cellFromVectors([ax, ay, az], [bx, by, bz], [cx, cy, cz]);
        if (cell) cells.byModel.set(String(model), cell);
        expected = "title";
      }
    }
    yield atoms;
  }
  if (expected === "atoms" || (expected === "count" && titled)) {
    throw new DataError(`the .gro file is cut short: it ends at line ${number}, before a frame's box`);
  }
}

function readAtom(line: string, model: string): Atom | undefined {
  // The distance between two decimal points is the width of each number.
  const point = line.indexOf(".", 20);
  const width = line.indexOf(".", point + 1) - point;
  const position = [0, 1, 2].map((axis) => line.slice(20 + axis * width, 20 + (axis + 1) * width));
  if (width < 4 || !position.every((field) => field.length === width && DECIMAL.test(field)))
    return undefined;
  const [x, y, z] = position.map(toAngstroms);
  const [residueNumber, residue, name, serial] = [0, 5, 10, 15].map((at) => line.slice(at, at + 5).trim());
  const element = elementOf(name, residue, true);
  return { ...BARE_ATOM, x, y, z, residue, residueNumber, name, element, model, more: [serial] };
}
