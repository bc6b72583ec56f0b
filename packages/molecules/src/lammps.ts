/** A LAMMPS dump: frames of items, each a line that starts with `ITEM:` and then its values. */
import { OptionError } from "@crcp/geometry";
import { msg, option } from "@crcp/geometry/internal";
import { type Context, counted, DataError, quote, type Table } from "@crcp/table";
import { readLines } from "@crcp/text";
import { type Atom, bareAtom } from "./atoms.js";
import { Cells, cellFromVectors } from "./cells.js";
import { apartFromFields, moleculeTable } from "./table.js";

/** The unit of length in each style of units. A dump names its style only if it is told to. */
const UNITS = new Map(Object.entries({ real: "Å", metal: "Å", nano: "nm", micro: "µm", cgs: "cm", si: "m" }));
/** What may follow x, y and z, the best first: nothing, or that they are unwrapped, scaled to the box, or both. */
const FORMS = ["", "u", "s", "su"];

interface Box {
  origin: number[];
  edges: number[][];
}

export function openLammps(text: AsyncIterable<string>, head: string, context: Context): Table {
  const fields = /^ITEM: ATOMS(.*)/m.exec(head)?.[1].trim().split(/\s+/);
  if (!fields) throw new DataError("the LAMMPS dump has no ITEM: ATOMS");
  const hasElements = fields.includes("element");
  if (context.options.without?.some((kind) => kind !== "hydrogens" || !hasElements)) {
    throw new OptionError(
      msg`a LAMMPS dump does not name its atoms for ${option("without")}; choose them by type with ${option("where")}`,
    );
  }
  const more = fields.filter((name) => !/^([xyz]|id|element)$/.test(name));
  const reader = new DumpReader(more);
  async function* atoms(): AsyncGenerator<Atom[]> {
    for await (const lines of readLines(text)) yield reader.push(lines);
    reader.checkCount();
  }
  return moleculeTable(
    {
      format: "LAMMPS dump",
      atoms: atoms(),
      more: [...more.map((name) => apartFromFields("lammps", name)), "timestep"],
      cells: reader.cells,
      color: ["type", "typelabel"].find((name) => fields.includes(name)) ?? "element",
      unit: UNITS.get(/^ITEM: UNITS\s+(\w+)/m.exec(head)?.[1] ?? ""),
    },
    context,
  );
}

class DumpReader {
  readonly cells = new Cells(true);
  private line = 0;
  private model = 0;
  private item = "";
  private timestep = "";
  private count = 0;
  private done = 0;
  private bounds: number[][] = [];
  private box: Box | undefined;
  private readAtom: ((values: string[]) => Atom | undefined) | undefined;

  constructor(private readonly more: readonly string[]) {}

  push(lines: readonly string[]): Atom[] {
    const atoms: Atom[] = [];
    for (const line of lines) {
      this.line++;
      const text = line.trim();
      if (text.startsWith("ITEM:")) this.startItem(text.slice(5).trim().replace(/\s+/g, " "));
      else if (text === "") continue;
      else if (this.readAtom) {
        this.done++;
        const atom = this.done <= this.count && this.readAtom(text.split(/\s+/));
        if (!atom)
          this.fail(this.done > this.count ? "the next frame" : `atom ${this.done} of ${this.count}`, text);
        atoms.push(atom);
      } else if (this.item === "TIMESTEP") this.timestep = text;
      else if (this.item === "NUMBER OF ATOMS") {
        if (!/^\d+$/.test(text)) this.fail("a number of atoms", text);
        [this.count, this.done] = [Number(text), 0];
      } else if (this.item.startsWith("BOX BOUNDS")) this.addBounds(text);
    }
    return atoms;
  }

  checkCount(): void {
    if (this.done >= this.count) return;
    throw new DataError(
      `the LAMMPS dump is cut short: at line ${this.line}, a frame has ${this.done} of ${counted(this.count, "atom")}`,
    );
  }

  private fail(expected: string, text: string): never {
    throw new DataError(`line ${this.line}: expected ${expected}, found ${quote(text)}`);
  }

  private startItem(item: string): void {
    if (this.readAtom) this.checkCount();
    this.item = item;
    this.bounds = [];
    this.readAtom = item.startsWith("ATOMS") ? this.atomReader(item.split(/\s+/).slice(1)) : undefined;
  }

  private addBounds(text: string): void {
    const words = this.item.split(/\s+/).slice(2);
    const size = words[0] === "abc" ? 4 : words[0] === "xy" ? 3 : 2;
    const numbers = text.split(/\s+/).map(Number);
    if (numbers.length !== size || !numbers.every(Number.isFinite) || this.bounds.length === 3) {
      this.fail(`${size} numbers of the box`, text);
    }
    if (this.bounds.push(numbers) < 3) return;
    this.box = boxOf(this.bounds);
    const walls = words.filter((word) => /^[pfsm]{2}$/.test(word));
    // Old versions do not say which walls are periodic.
    if (walls.length === 0) this.cells.isSimulation = false;
    const cell = cellFromVectors(
      this.box.edges,
      [0, 1, 2].map((axis) => (walls[axis] ?? "pp") === "pp"),
    );
    if (cell) this.cells.byModel.set(String(this.model + 1), cell);
  }

  private atomReader(fields: string[]): DumpReader["readAtom"] {
    const form = FORMS.find((form) => fields.includes(`x${form}`) && fields.includes(`y${form}`));
    const { box, timestep } = this;
    if (form === undefined || !box)
      this.fail("a box, and then atoms with x and y, or xu, xs or xsu", this.item);
    const model = String(++this.model);
    const axes = [..."xyz"].map((axis) => fields.indexOf(axis + form));
    const [id, element, ...others] = ["id", "element", ...this.more].map((name) => fields.indexOf(name));
    const { origin, edges } = box;
    const [a, b, c] = edges;
    return (values) => {
      // A run in two dimensions may give no z.
      const given = axes.map((at) => (at < 0 ? 0 : Number(values[at])));
      if (values.length !== fields.length || !Number.isFinite(given[0] + given[1] + given[2]))
        return undefined;
      const position =
        form[0] === "s"
          ? origin.map((start, i) => start + given[0] * a[i] + given[1] * b[i] + given[2] * c[i])
          : given;
      const name = values[element] ?? "";
      const more = others.map((at) => values[at]);
      more.push(timestep);
      return bareAtom(position, "", values[id] ?? String(this.done), name, name, model, more);
    };
  }
}

/** From three lines: each an edge and the origin; or the low and the high bound, and perhaps the tilts xy, xz and yz. */
function boxOf(lines: number[][]): Box {
  if (lines[0].length === 4)
    return { origin: lines.map((line) => line[3]), edges: lines.map((line) => line.slice(0, 3)) };
  const [xy, xz, yz] = lines.map(([, , tilt = 0]) => tilt);
  // The bounds are those of a plain box around the tilted one.
  const leans = [[0, xy, xz, xy + xz], [0, yz], [0]];
  const origin = lines.map(([low], axis) => low - Math.min(...leans[axis]));
  const [x, y, z] = lines.map(([, high], axis) => high - Math.max(...leans[axis]) - origin[axis]);
  return {
    origin,
    edges: [
      [x, 0, 0],
      [xy, y, 0],
      [xz, yz, z],
    ],
  };
}
