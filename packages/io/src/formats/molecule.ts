/**
 * Atoms as a table, for PDB and mmCIF alike. Atoms that never coexist must not be paired, so one model and
 * one alternate location are kept unless the options ask otherwise.
 */
import { DataError, quote } from "../errors.js";
import { fold } from "../names.js";
import { type Cell, type Context, type Row, Skip, type Table } from "../table.js";

/** The fields of an atom as its file gives them; an absent one is empty. */
export interface Atom {
  x: string;
  y: string;
  z: string;
  chain: string;
  residue: string;
  /** With its insertion code. */
  residueNumber: string;
  name: string;
  element: string;
  record: string;
  model: string;
  altLoc: string;
  occupancy: string;
  bFactor: string;
  /** The values of the format's own further columns. */
  more: readonly string[];
}

const COLUMNS =
  "x y z chain id residue residue_number atom element record model alt_loc occupancy b_factor".split(" ");
const WATERS = new Set(["HOH", "DOD", "WAT", "H2O", "SOL", "TIP", "TIP3", "TIP4", "SPC"]);
const WATER = new Skip("waters", false);
const HYDROGEN = new Skip("hydrogens", false);
const HETERO = new Skip("hetero atoms", false);
const OTHER_MODEL = new Skip("models after the first; see --by model and --where model=N", false);
const OTHER_LOCATION = new Skip("other alternate locations; see --alt-loc", false);
/** No residue has more atoms, so a file that never changes residue is still streamed. */
const LARGEST_RESIDUE = 10_000;

export function moleculeTable(
  format: string,
  atoms: AsyncIterable<Atom[]>,
  more: readonly string[],
  context: Context,
): Table {
  return {
    format,
    columns: [...COLUMNS, ...more],
    native: { coords: [0, 1, 2], geographic: false, color: 3, id: 4, unit: "Å" },
    rows: () => selectAtoms(atoms, context),
  };
}

async function* selectAtoms(atoms: AsyncIterable<Atom[]>, context: Context): AsyncGenerator<Row[]> {
  const { without = [], where = [], extraAxes = [], by = "", altLoc } = context.options;
  const mentioned = [by, ...extraAxes, ...where.map(({ column }) => column)];
  const allModels = mentioned.some((name) => ["model", "pdbxpdbmodelnum"].includes(fold(name)));
  const chosenLocation = where.find(
    ({ column, negate }) => !negate && ["altloc", "labelaltid"].includes(fold(column)),
  );
  const locations = new Set<string>();
  let firstModel: string | undefined;
  let location = altLoc ?? chosenLocation?.value;

  const skipOf = (atom: Atom, kept: string | undefined): Skip | undefined => {
    if (!allModels && atom.model !== firstModel) return OTHER_MODEL;
    if (atom.altLoc !== "" && atom.altLoc !== kept) return OTHER_LOCATION;
    if (without.includes("waters") && WATERS.has(atom.residue)) return WATER;
    if (without.includes("hydrogens") && /^[HD]$/i.test(atom.element)) return HYDROGEN;
    return without.includes("hetero") && atom.record === "HETATM" ? HETERO : undefined;
  };
  const select = (residue: readonly Atom[]): Row[] => {
    const own = [...new Set(residue.map((atom) => atom.altLoc))].filter(Boolean);
    for (const name of own) locations.add(name);
    firstModel ??= residue[0].model;
    location ??= own[0];
    // A residue that has alternatives under other letters keeps its own first.
    const kept = own.length > 1 && !own.includes(location) ? own[0] : location;
    return residue.map((atom) => skipOf(atom, kept) ?? cellsOf(atom));
  };

  let residue: Atom[] = [];
  for await (const batch of atoms) {
    const rows: Row[] = [];
    for (const atom of batch) {
      if (!/^-?\d+$/.test(atom.model))
        throw new DataError(`${quote(atom.model)} is not the number of a model`);
      const [first = atom] = residue;
      const same = first.residueNumber === atom.residueNumber && first.chain === atom.chain;
      if (!same || first.model !== atom.model || residue.length === LARGEST_RESIDUE) {
        rows.push(...select(residue));
        residue = [];
      }
      residue.push(atom);
    }
    yield rows;
  }
  if (residue.length === 0) throw new DataError("the file has no atoms");
  yield select(residue);
  if (altLoc !== undefined && !locations.has(altLoc))
    context.warn(`no atom has the alternate location ${quote(altLoc)}`);
}

function cellsOf(atom: Atom): Cell[] {
  const { x, y, z, residue, residueNumber, name, element, record, model, altLoc, occupancy, bFactor } = atom;
  // A blank chain is a chain like any other.
  const chain = atom.chain || "_";
  const id = `${chain} ${residue}${residueNumber} ${name}`;
  const number = residueNumber.replace(/(?<=^-?\d+)[A-Za-z]$/, "");
  return [
    x,
    y,
    z,
    chain,
    id,
    residue,
    number,
    name,
    element,
    record,
    model,
    altLoc,
    occupancy,
    bFactor,
    ...atom.more,
  ];
}
