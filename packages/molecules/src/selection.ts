/** Atoms that never coexist must not be paired, so one model and one alternate location are kept by default. */
import { msg, option } from "@crcp/geometry/internal";
import { type Context, DataError, fold, quote, Skip } from "@crcp/table";
import type { Atom } from "./atoms.js";
import { isWater } from "./chemistry.js";

const WATER = new Skip("waters", false);
const HYDROGEN = new Skip("hydrogens", false);
const HETERO = new Skip("hetero atoms", false);
const OTHER_MODEL = new Skip(
  msg`models after the first; see ${option("by", "model")} and ${option("where", [{ column: "model", value: "N" }])}`,
  false,
);
const OTHER_LOCATION = new Skip(msg`other alternate locations; see ${option("altLoc")}`, false);
/** No residue has more atoms, so a file that never changes residue is still streamed. */
const LARGEST_RESIDUE = 10_000;

/** Batches of whole residues. `starts` has the first atom of each, and then the end. */
export async function* inResidues(
  batches: AsyncIterable<Atom[]>,
): AsyncGenerator<{ atoms: Atom[]; starts: number[] }> {
  let open: Atom[] = [];
  for await (const batch of batches) {
    const atoms = open.concat(batch);
    const starts = [0];
    for (let i = Math.max(open.length, 1), start = 0; i < atoms.length; i++) {
      const first = atoms[start];
      const { residueNumber, chain, segment, model } = atoms[i];
      const same =
        first.residueNumber === residueNumber && first.chain === chain && first.segment === segment;
      if (same && first.model === model && i - start < LARGEST_RESIDUE) continue;
      start = i;
      starts.push(i);
    }
    open = atoms.splice(starts[starts.length - 1]);
    if (atoms.length > 0) yield { atoms, starts };
  }
  if (open.length === 0) throw new DataError("the file has no atoms");
  yield { atoms: open, starts: [0, open.length] };
}

const isModel = (column: string): boolean => ["model", "pdbxpdbmodelnum"].includes(fold(column));

export class Selection {
  /** The models that atoms were taken from. */
  readonly models = new Set<string>();
  /** Whether the options mention the models, and so want more than the first. */
  readonly allModels: boolean;
  private readonly location: string | undefined;
  private readonly locations = new Set<string>();
  private firstModel: string | undefined;
  private model: string | undefined;

  constructor(private readonly context: Context) {
    const { where = [], extraAxes = [], keep = [], keepValues = [], by = "", altLoc } = context.options;
    const mentioned = [by, ...extraAxes, ...keep, ...keepValues, ...where.map(({ column }) => column)];
    this.allModels = mentioned.some((column) => isModel(column) || fold(column) === "timestep");
    this.location =
      altLoc ??
      where.find(({ column, negate }) => !negate && ["altloc", "labelaltid"].includes(fold(column)))?.value;
  }

  skipsOf(atoms: readonly Atom[], starts: readonly number[]): (Skip | undefined)[] | undefined {
    const isPlain = !this.context.options.without && atoms.every(({ altLoc }) => altLoc === "");
    const skips: (Skip | undefined)[] = Array(atoms.length).fill(undefined);
    for (let i = 1; i < starts.length; i++) {
      const [start, end] = [starts[i - 1], starts[i]];
      if (atoms[start].model !== this.model) this.startModel(atoms[start].model);
      if (!this.allModels && this.model !== this.firstModel) skips.fill(OTHER_MODEL, start, end);
      else if (!isPlain) this.choose(atoms.slice(start, end), skips, start);
    }
    return skips.some(Boolean) ? skips : undefined;
  }

  end(): void {
    const { options, warn } = this.context;
    if (options.altLoc !== undefined && !this.locations.has(options.altLoc)) {
      warn(`no atom has the alternate location ${quote(options.altLoc)}`);
    }
  }

  private startModel(model: string): void {
    if (!/^-?\d+$/.test(model)) throw new DataError(`${quote(model)} is not the number of a model`);
    this.model = model;
    this.firstModel ??= model;
    if (this.allModels ? this.mayBeAskedFor(model) : model === this.firstModel) this.models.add(model);
  }

  private mayBeAskedFor(model: string): boolean {
    const filters = (this.context.options.where ?? []).filter(({ column }) => isModel(column));
    const named = filters.filter(({ value }) => Number(value) === Number(model));
    if (named.length > 0) return named.every(({ negate }) => !negate);
    const wanted = filters.filter(({ negate }) => !negate);
    // A range or a pattern may hold it.
    return wanted.length === 0 || wanted.some(({ value }) => Number.isNaN(Number(value)));
  }

  private choose(residue: readonly Atom[], skips: (Skip | undefined)[], start: number): void {
    const own = [...new Set(residue.filter(({ altLoc }) => altLoc !== "").map(({ altLoc }) => altLoc))];
    for (const name of own) this.locations.add(name);
    // A residue that has alternatives under other letters than the chosen one keeps its own first.
    const { location } = this;
    const kept = location === undefined || (own.length > 1 && !own.includes(location)) ? own[0] : location;
    for (const [i, atom] of residue.entries()) skips[start + i] = this.skipOf(atom, residue, kept);
  }

  private skipOf(atom: Atom, residue: readonly Atom[], location: string | undefined): Skip | undefined {
    const { without } = this.context.options;
    if (atom.altLoc !== "" && atom.altLoc !== location) return OTHER_LOCATION;
    if (without?.includes("waters") && isWater(atom, residue)) return WATER;
    if (without?.includes("hydrogens") && /^[HD]$/i.test(atom.element)) return HYDROGEN;
    return without?.includes("hetero") && atom.record === "HETATM" ? HETERO : undefined;
  }
}
