/** XYZ: frames of a count, a comment and that many atoms. Extended XYZ has its columns and cell in the comment. */
import { LimitError } from "@crcp/geometry";
import type { Context, Table } from "@crcp/table";
import { counted, DataError, limits, quote } from "@crcp/table";
import { readLines } from "@crcp/text";
import { type Atom, bareAtom } from "./atoms.js";
import { type CellShape, Cells, cellFromVectors } from "./cells.js";
import { apartFromFields, moleculeTable } from "./table.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([de][+-]?\d+)?$/i;
/** By atomic number, which may stand for the symbol. */
const SYMBOLS =
  `X H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
  Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W
  Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr`.split(/\s+/);

/** The value of a key in a comment line. */
function entryOf(key: string, comment: string): string | undefined {
  const pattern = new RegExp(
    `(?:^|\\s)${key}\\s*=\\s*("[^"]*"|\\{[^}]*\\}|\\[\\s*\\[.*?\\]\\s*\\]|\\[[^\\]]*\\]|\\S+)`,
    "i",
  );
  return pattern
    .exec(comment)?.[1]
    .replace(/["{}[\],]/g, " ")
    .trim();
}

/** The names of an atom's fields, with a property of several as `pos.0`, `pos.1` and so on. */
function fieldsOf(comment: string): string[] {
  const triples = (entryOf("Properties", comment) ?? "species:S:1:pos:R:3").matchAll(/([^:]+):[SIRL]:(\d+)/g);
  const fields: string[] = [];
  for (const [, name, count] of triples) {
    if (fields.length + Number(count) > limits.columns) {
      throw new LimitError(`the atoms have more than ${counted(limits.columns, "column")}`);
    }
    for (let i = 0; i < Number(count); i++) fields.push(count === "1" ? name : `${name}.${i}`);
  }
  return fields;
}

/** A lattice repeats along all its edges unless `pbc` says otherwise. */
function cellOf(comment: string, line: number): CellShape | undefined {
  const numbers = entryOf("Lattice", comment)
    ?.split(/\s+/)
    .map((text) => Number(text.replace(/d/i, "e")));
  const flags = (entryOf("pbc", comment) ?? "T").split(/\s+/);
  // A comment may use the word for something else, such as a lattice constant.
  if (!numbers || numbers.length === 1) return undefined;
  const all = numbers.length === 3 ? [numbers[0], 0, 0, 0, numbers[1], 0, 0, 0, numbers[2]] : numbers;
  if (all.length !== 9 || !all.every(Number.isFinite))
    throw new DataError(`line ${line}: the Lattice is not 9 numbers`);
  const repeats = [0, 1, 2].map((edge) => !/^\.?[f0]/i.test(flags[edge] ?? flags[0]));
  return cellFromVectors(
    [0, 3, 6].map((start) => all.slice(start, start + 3)),
    repeats,
  );
}

export function openXyz(text: AsyncIterable<string>, head: string, context: Context): Table {
  const cells = new Cells(true);
  const more = fieldsOf(head.split("\n", 2)[1]).filter((name) => !/^(species|Z|pos\.[012])$/.test(name));
  const atoms = readAtoms(text, more, cells);
  const names = more.map((name) => apartFromFields("xyz", name));
  return moleculeTable({ format: "XYZ", atoms, more: names, cells, color: "element", unit: "Å" }, context);
}

async function* readAtoms(
  text: AsyncIterable<string>,
  more: readonly string[],
  cells: Cells,
): AsyncGenerator<Atom[]> {
  let [number, model, count, done] = [0, 0, 0, 0];
  let commented = true;
  let fields: string[] = [];
  let [species, position, others] = [0, 0, [0]];
  for await (const lines of readLines(text)) {
    const atoms: Atom[] = [];
    for (const line of lines) {
      number++;
      if (!commented) {
        commented = true;
        fields = fieldsOf(line);
        species = fields.indexOf(fields.includes("species") ? "species" : "Z");
        position = fields.indexOf("pos.2") - 2;
        others = more.map((name) => fields.indexOf(name));
        if (species < 0 || position < 0)
          throw new DataError(`line ${number}: the properties lack species or pos`);
        const cell = cellOf(line, number);
        if (cell) cells.byModel.set(String(model), cell);
      } else if (done < count) {
        const values = line.trim().split(/\s+/);
        const place = values
          .slice(position, position + 3)
          .map((text) => (NUMBER.test(text) ? Number(text.replace(/d/i, "e")) : NaN));
        done++;
        if (values.length < fields.length || place.some(Number.isNaN)) {
          throw new DataError(`line ${number}: expected atom ${done} of ${count}, found ${quote(line)}`);
        }
        const name = SYMBOLS[Number(values[species])] ?? values[species];
        const element = name.replace(/(?<=^[A-Za-z]{1,2})\d+$/, "");
        atoms.push(
          bareAtom(
            place,
            "",
            String(done),
            name,
            element,
            String(model),
            others.map((at) => values[at]),
          ),
        );
      } else if (/^\s*\d+\s*$/.test(line)) {
        [count, done, commented] = [Number(line), 0, false];
        model++;
      } else if (line.trim() !== "") {
        throw new DataError(
          `line ${number}: expected the next frame after ${counted(count, "atom")}, found ${quote(line)}`,
        );
      }
    }
    yield atoms;
  }
  if (done < count)
    throw new DataError(`the XYZ file is cut short: its last frame has ${done} of ${counted(count, "atom")}`);
}
