/** The PDB format: fixed columns, which may run together and must never be split at spaces. */
import { DataError } from "../errors.js";
import type { Context, Table } from "../table.js";
import { readLines } from "../text.js";
import { type Atom, moleculeTable } from "./molecule.js";

/** Columns 31 to 54 hold three numbers with three decimals. */
const STANDARD = /^.{30}(?:[ \d-]{4}\.\d{3}){3}/;
/** Other precisions are taken if each number ends on its own last column, which a shifted line's do not. */
const FLUSH_RIGHT = /^.{30}(?:[ \d.-]{7}\d){3}(?!\S)/;

export function openPdb(text: AsyncIterable<string>, context: Context): Table {
  return moleculeTable("PDB", readAtoms(text, context), ["serial", "segment"], context);
}

async function* readAtoms(text: AsyncIterable<string>, context: Context): AsyncGenerator<Atom[]> {
  let lineNumber = 0;
  let model = "1";
  // Trajectories often part their frames with END alone, or give every MODEL the same number.
  let ended = false;
  let sawAtom = false;
  for await (const lines of readLines(text)) {
    const atoms: Atom[] = [];
    for (const line of lines) {
      lineNumber++;
      if (line.startsWith("ATOM") || line.startsWith("HETATM")) {
        if (!STANDARD.test(line) && !FLUSH_RIGHT.test(line)) {
          throw new DataError(`line ${lineNumber}: an atom's coordinates must fill columns 31 to 54`);
        }
        if (ended) model = String(Number(model) + 1);
        ended = false;
        sawAtom = true;
        atoms.push(readAtom(line, model));
      } else if (line.startsWith("MODEL")) {
        const stated = /\d+/.exec(line)?.[0];
        ended = sawAtom && !(Number(stated) > Number(model));
        if (!ended) model = String(Number(stated ?? 1));
      } else if (/^END(MDL)?\b/.test(line)) ended = sawAtom;
      else if (!sawAtom && /^CRYST1 *(?!1\.000 )\d/.test(line)) {
        // A cell of side 1 is the format's way of saying that there is none.
        context.notice("distances are not periodic: the unit cell and its symmetry are not applied");
      }
    }
    yield atoms;
  }
}

function readAtom(line: string, model: string): Atom {
  const field = (first: number, last: number): string => line.slice(first - 1, last).trim();
  const element = field(77, 78);
  return {
    x: field(31, 38),
    y: field(39, 46),
    z: field(47, 54),
    // Simulation programs leave the chain blank and name a segment.
    chain: field(22, 22) || field(73, 76),
    residue: field(18, 21),
    residueNumber: field(23, 27),
    name: field(13, 16),
    element: /^[A-Za-z]+$/.test(element) ? element : elementOf(line.slice(12, 16)),
    record: line[0] === "A" ? "ATOM" : "HETATM",
    model,
    altLoc: field(17, 17),
    occupancy: field(55, 60),
    bFactor: field(61, 66),
    more: [field(7, 11), field(73, 76)],
  };
}

/** A name starts with its element, flush right in two columns; a hydrogen's name of four starts at the left. */
function elementOf(name: string): string {
  return /^H\S{3}/.test(name) ? "H" : name.slice(0, 2).replace(/[^A-Za-z]/g, "");
}
