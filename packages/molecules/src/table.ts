/** Atoms as a table, for every format of molecules. */
import {
  type Batch,
  type Cell,
  type Context,
  type Dataset,
  type FileCell,
  looseCells,
  numberVector,
  type Table,
  type Vector,
} from "@crcp/table";
import type { Atom } from "./atoms.js";
import type { Cells } from "./cells.js";
import { ResidueIds } from "./residue-ids.js";
import { inResidues, Selection } from "./selection.js";

interface Molecule {
  format: string;
  atoms: AsyncIterable<Atom[]>;
  /** The names of the further columns. */
  more: readonly string[];
  /** Read once all the atoms are. */
  cells: Cells;
  /** The name of a column. */
  color: string;
  unit: string | undefined;
}

/** A blank chain is a chain like any other. */
const chainOf = ({ chain }: Atom): string => chain || "_";
/** An atom that is in no residue is known by its element and number. */
const isBare = ({ residue, chain }: Atom): boolean => !residue && !chain;
const residueOf = (atom: Atom): string =>
  isBare(atom)
    ? `${atom.name}${atom.residueNumber}`
    : `${chainOf(atom)} ${atom.residue}${atom.residueNumber}`;

const FIELDS: Record<string, (atom: Atom) => Cell> = {
  x: ({ x }) => x,
  y: ({ y }) => y,
  z: ({ z }) => z,
  chain: chainOf,
  id: (atom) => (isBare(atom) ? residueOf(atom) : `${residueOf(atom)} ${atom.name}`),
  residue: ({ residue }) => residue,
  residue_number: ({ residueNumber }) => residueNumber.replace(/(?<=^-?\d+)[A-Za-z]$/, ""),
  atom: ({ name }) => name,
  element: ({ element }) => element,
  record: ({ record }) => record,
  model: ({ model }) => model,
  alt_loc: ({ altLoc }) => altLoc,
  occupancy: ({ occupancy }) => occupancy,
  b_factor: ({ bFactor }) => bFactor,
};
const READERS = Object.values(FIELDS);

/** The columns that every molecule has keep their names, so a format's own of such a name gets a prefix. */
export function apartFromFields(prefix: string, name: string): string {
  return Object.hasOwn(FIELDS, name.toLowerCase()) ? `${prefix}.${name}` : name;
}

export function moleculeTable(molecule: Molecule, context: Context): Table {
  const columns = [...Object.keys(FIELDS), ...molecule.more, "residue_id"];
  const last = columns.length - 1;
  const cells: FileCell[] = [];
  const extra: Partial<Dataset> = {};
  const selection = new Selection(context);

  async function* batches(wanted: readonly number[]): AsyncGenerator<Batch> {
    const ids = wanted.includes(last) ? new ResidueIds() : undefined;
    for await (const { atoms, starts } of inResidues(molecule.atoms)) {
      const batch: Batch = { length: atoms.length, vectors: [], skips: selection.skipsOf(atoms, starts) };
      for (const column of wanted) {
        batch.vectors[column] =
          column === last && ids ? residueIds(atoms, starts, ids) : vectorOf(atoms, column);
      }
      yield batch;
    }
    selection.end();
    for (const cell of molecule.cells.of(selection.models, context)) cells.push(cell);
    if (molecule.cells.isSimulation && cells.length > 0) extra.periodic = true;
  }
  const { format, color, unit } = molecule;
  return {
    format,
    columns,
    native: {
      coords: [0, 1, 2],
      geographic: false,
      color: columns.indexOf(color),
      id: 4,
      unit,
      cells,
      extra,
    },
    frames: selection.allModels ? [{ column: columns.indexOf("model"), kind: "time" }] : undefined,
    batches,
  };
}

function vectorOf(atoms: readonly Atom[], column: number): Vector {
  const cells = atoms.map(READERS[column] ?? (({ more }) => more[column - READERS.length]));
  return column < 3 && typeof cells[0] === "number"
    ? numberVector(new Float64Array(cells as number[]))
    : looseCells(cells);
}

function residueIds(atoms: readonly Atom[], starts: readonly number[], ids: ResidueIds): Vector {
  const cells: Cell[] = [];
  for (let i = 1; i < starts.length; i++) {
    const mark = ids.markOf(atoms[starts[i - 1]]);
    for (let at = starts[i - 1]; at < starts[i]; at++) cells.push(residueOf(atoms[at]) + mark);
  }
  return looseCells(cells);
}
