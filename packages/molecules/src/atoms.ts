/**
 * Atoms as a table, for every format of molecules. Atoms that never coexist must not be paired, so one model and
 * one alternate location are kept unless the options ask otherwise.
 */
import type { PeriodicCell } from "@crcp/table";
import {
  type Cell,
  type Context,
  DataError,
  fold,
  fromRows,
  option,
  quote,
  type Row,
  Skip,
  type Table,
} from "@crcp/table";
import type { Cells } from "./cells.js";
import { isWater } from "./chemistry.js";
import { ResidueIds } from "./residue-ids.js";

/** The fields of an atom as its file gives them; an absent one is empty. */
export interface Atom {
  /** In ångströms. */
  x: string | number;
  y: string | number;
  z: string | number;
  chain: string;
  segment: string;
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
  more: readonly Cell[];
}

/** What the formats of simulations leave unsaid. */
export const BARE_ATOM = { chain: "", segment: "", record: "ATOM", altLoc: "", occupancy: "", bFactor: "" };

export interface Molecule {
  format: string;
  atoms: AsyncIterable<Atom[]>;
  /** The names of the further columns. */
  more: readonly string[];
  /** Read once all the atoms are. */
  cells: Cells;
  color: "chain" | "residue" | "element";
}

const COLUMNS =
  "x y z chain id residue residue_number atom element record model alt_loc occupancy b_factor".split(" ");
const WATER = new Skip("waters", false);
const HYDROGEN = new Skip("hydrogens", false);
const HETERO = new Skip("hetero atoms", false);
const OTHER_MODEL = new Skip(
  `models after the first; see ${option("by", "model")} and ${option("where", [{ column: "model", value: "N" }])}`,
  false,
);
const OTHER_LOCATION = new Skip(`other alternate locations; see ${option("altLoc")}`, false);
/** No residue has more atoms, so a file that never changes residue is still streamed. */
const LARGEST_RESIDUE = 10_000;

export function moleculeTable(molecule: Molecule, context: Context): Table {
  const columns = [...COLUMNS, ...molecule.more, "residue_id"];
  const cells: PeriodicCell[] = [];
  async function* rows(wanted: readonly number[]): AsyncGenerator<Row[]> {
    const selection = new Selection(context, wanted.includes(columns.length - 1));
    for await (const residues of inResidues(molecule.atoms)) {
      const batch: Row[] = [];
      for (const atoms of residues) batch.push(...selection.add(atoms));
      yield batch;
    }
    selection.end();
    for (const cell of molecule.cells.of(selection.models, context)) cells.push(cell);
  }
  const color = COLUMNS.indexOf(molecule.color);
  return {
    format: molecule.format,
    columns,
    native: { coords: [0, 1, 2], geographic: false, color, id: 4, unit: "Å", cells },
    batches: fromRows(rows),
  };
}

async function* inResidues(atoms: AsyncIterable<Atom[]>): AsyncGenerator<Atom[][]> {
  let residue: Atom[] = [];
  for await (const batch of atoms) {
    const residues: Atom[][] = [];
    for (const atom of batch) {
      const [first = atom] = residue;
      const same =
        first.residueNumber === atom.residueNumber &&
        first.chain === atom.chain &&
        first.segment === atom.segment;
      if (!same || first.model !== atom.model || residue.length === LARGEST_RESIDUE) {
        residues.push(residue);
        residue = [];
      }
      residue.push(atom);
    }
    yield residues;
  }
  if (residue.length === 0) throw new DataError("the file has no atoms");
  yield [residue];
}

const isModel = (column: string): boolean => ["model", "pdbxpdbmodelnum"].includes(fold(column));

/** Chooses atoms by the options, a residue at a time. */
class Selection {
  /** The models that atoms were taken from. */
  readonly models = new Set<string>();
  private readonly allModels: boolean;
  private readonly location: string | undefined;
  private readonly locations = new Set<string>();
  private readonly ids: ResidueIds | undefined;
  /** The first segment of each chain, and a chain that has another. */
  private readonly segments = new Map<string, string>();
  private shared: Atom | undefined;
  private firstModel: string | undefined;

  constructor(
    private readonly context: Context,
    wantsIds: boolean,
  ) {
    const { where = [], extraAxes = [], keep = [], keepValues = [], by = "", altLoc } = context.options;
    this.allModels = [by, ...extraAxes, ...keep, ...keepValues, ...where.map(({ column }) => column)].some(
      isModel,
    );
    this.location =
      altLoc ??
      where.find(({ column, negate }) => !negate && ["altloc", "labelaltid"].includes(fold(column)))?.value;
    this.ids = wantsIds ? new ResidueIds() : undefined;
  }

  add(residue: readonly Atom[]): Row[] {
    const { model } = residue[0];
    if (!/^-?\d+$/.test(model)) throw new DataError(`${quote(model)} is not the number of a model`);
    this.firstModel ??= model;
    const own = [...new Set(residue.filter(({ altLoc }) => altLoc !== "").map(({ altLoc }) => altLoc))];
    for (const name of own) this.locations.add(name);
    if (!this.allModels && model !== this.firstModel) return residue.map(() => OTHER_MODEL);
    if (!this.models.has(model) && this.isAskedFor(model)) this.models.add(model);
    // A residue that has alternatives under other letters than the chosen one keeps its own first.
    const { location } = this;
    const kept = location === undefined || (own.length > 1 && !own.includes(location)) ? own[0] : location;
    const mark = this.ids?.markOf(residue[0]) ?? "";
    return residue.map((atom) => this.skipOf(atom, residue, kept) ?? this.take(atom, mark));
  }

  end(): void {
    const { options, notice, warn } = this.context;
    if (options.altLoc !== undefined && !this.locations.has(options.altLoc)) {
      warn(`no atom has the alternate location ${quote(options.altLoc)}`);
    }
    if (this.shared && options.color === undefined && !options.colorless) {
      const { chain, segment } = this.shared;
      notice(
        `the segments ${quote(this.segments.get(chain))} and ${quote(segment)} share the chain ${quote(chain)}, and so a color; ${option("color", "segment")} parts them`,
      );
    }
  }

  private isAskedFor(model: string): boolean {
    const filters = (this.context.options.where ?? []).filter(({ column }) => isModel(column));
    const named = filters.filter(({ value }) => Number(value) === Number(model));
    return named.length > 0 ? named.every(({ negate }) => !negate) : filters.every(({ negate }) => negate);
  }

  private skipOf(atom: Atom, residue: readonly Atom[], location: string | undefined): Skip | undefined {
    const { without } = this.context.options;
    if (atom.altLoc !== "" && atom.altLoc !== location) return OTHER_LOCATION;
    if (without?.includes("waters") && isWater(atom.residue, residue)) return WATER;
    if (without?.includes("hydrogens") && /^[HD]$/i.test(atom.element)) return HYDROGEN;
    return without?.includes("hetero") && atom.record === "HETATM" ? HETERO : undefined;
  }

  private take(atom: Atom, mark: string): Cell[] {
    const { x, y, z, residue, residueNumber, name, element, record, model, altLoc, segment } = atom;
    if (segment && !this.shared) {
      if (!this.segments.has(atom.chain)) this.segments.set(atom.chain, segment);
      else if (this.segments.get(atom.chain) !== segment) this.shared = atom;
    }
    // A blank chain is a chain like any other.
    const chain = atom.chain || "_";
    // An atom that is in no residue is known by its element and number.
    const bare = !residue && !atom.chain;
    const residueId = bare ? `${name}${residueNumber}` : `${chain} ${residue}${residueNumber}`;
    const id = bare ? residueId : `${residueId} ${name}`;
    const number = residueNumber.replace(/(?<=^-?\d+)[A-Za-z]$/, "");
    const cells: Cell[] = [x, y, z, chain, id, residue, number, name, element, record, model, altLoc];
    cells.push(atom.occupancy, atom.bFactor);
    for (const cell of atom.more) cells.push(cell);
    cells.push(residueId + mark);
    return cells;
  }
}
