/**
 * PDBx/mmCIF: the `_atom_site` loop and the cell of the first data block. The rest is cut into tokens too, so that
 * text fields cannot be mistaken for it.
 */
import { type Context, DataError, peek, type Table } from "@crcp/table";
import { checkLength, readLines } from "@crcp/text";
import type { Atom } from "./atoms.js";
import { Cells, cellFromNumbers, turnedCell } from "./cells.js";
import { elementOf } from "./chemistry.js";
import { moleculeTable } from "./table.js";

/** A quote closes only before white space, so `"O5'"` and `'it's'` are single values. */
const TOKEN = /#.*|'(.*?)'(?!\S)|"(.*?)"(?!\S)|\S+/g;
const KEYWORD = /^(_|loop_$|data_|save_|stop_$|global_$)/i;
const CATEGORY = "_atom_site.";
const CELL = "length_a length_b length_c angle_alpha angle_beta angle_gamma"
  .split(" ")
  .map((item) => `_cell.${item}`);
const TO_FRACTIONS = [1, 2, 3].map((row) =>
  [1, 2, 3].map((column) => `_atom_sites.fract_transf_matrix[${row}][${column}]`),
);
const SPACE_GROUP = ["_symmetry.space_group_name_h-m", "_space_group.name_h-m_alt"];
const NOTED = new Set([...CELL, ...TO_FRACTIONS.flat(), ...SPACE_GROUP]);

/** A number may be followed by its uncertainty, as in `3.000(4)`. */
function measured(text: string): string {
  return text.endsWith(")") ? text.replace(/\(\d+\)$/, "") : text;
}

export async function openMmcif(text: AsyncIterable<string>, context: Context): Promise<Table> {
  const loop = new AtomSiteLoop(context);
  const cells = new Cells();
  async function* rows(): AsyncGenerator<string[][]> {
    for await (const lines of readLines(text)) yield loop.push(lines);
    loop.end();
    const numberOf = (tag: string): number => Number(measured(loop.noted.get(tag) ?? ""));
    const cell = cellFromNumbers(CELL.map(numberOf));
    cells.common =
      cell &&
      turnedCell(
        cell,
        TO_FRACTIONS.map((row) => row.map(numberOf)),
      );
    cells.spaceGroup = SPACE_GROUP.map((tag) => loop.noted.get(tag)).find(Boolean) ?? "";
  }
  const { all } = await peek(rows(), (batch) => batch.length > 0);
  const items = loop.items.map((item) => item.toLowerCase());
  if (!["cartn_x", "cartn_y", "cartn_z"].every((item) => items.includes(item))) {
    throw new DataError(
      "the CIF file has no loop with _atom_site.Cartn_x, Cartn_y and Cartn_z; convert fractional coordinates to PDB or XYZ",
    );
  }
  // The author's names are those of the PDB format and of papers; the label ones make chains of ligands.
  const [
    x,
    y,
    z,
    chain,
    residue,
    number,
    insertion,
    name,
    element,
    record,
    model,
    altLoc,
    occupancy,
    bFactor,
  ] = [
    ...["cartn_x", "cartn_y", "cartn_z", "auth_asym_id label_asym_id", "auth_comp_id label_comp_id"],
    ...["auth_seq_id label_seq_id", "pdbx_pdb_ins_code", "auth_atom_id label_atom_id", "type_symbol"],
    ...["group_pdb", "pdbx_pdb_model_num", "label_alt_id", "occupancy", "b_iso_or_equiv"],
  ].map((choices) => {
    const [first, second] = choices.split(" ").map((item) => items.indexOf(item));
    return (row: readonly string[]): string => row[first] || row[second] || "";
  });
  async function* atoms(): AsyncGenerator<Atom[]> {
    for await (const batch of all) {
      yield batch.map((row) => ({
        x: measured(x(row)),
        y: measured(y(row)),
        z: measured(z(row)),
        chain: chain(row),
        segment: "",
        residue: residue(row),
        residueNumber: number(row) + insertion(row),
        name: name(row),
        element: element(row) || elementOf(name(row), residue(row), true),
        record: record(row),
        model: model(row) || "1",
        altLoc: altLoc(row),
        occupancy: measured(occupancy(row)),
        bFactor: measured(bFactor(row)),
        more: row,
      }));
    }
  }
  const more = loop.items.map((item) => (/^(id|occupancy)$/i.test(item) ? CATEGORY + item : item));
  return moleculeTable({ format: "mmCIF", atoms: atoms(), more, cells, color: "chain", unit: "Å" }, context);
}

class AtomSiteLoop {
  /** The loop's items, without their category. */
  readonly items: string[] = [];
  /** The values of the cell and the space group, by their tags. */
  readonly noted = new Map<string, string>();
  /** The tags outside `_atom_site` whose first values are still to come. */
  private tags: string[] = [];
  private blocks = 0;
  private startsLine = true;
  private rowStartsLine = true;
  private state: "before" | "items" | "values" | "after" = "before";
  private row: string[] = [];
  private rows: string[][] = [];
  private textField: string | undefined;
  private line = 0;

  constructor(private readonly context: Context) {}

  push(lines: readonly string[]): string[][] {
    this.rows = [];
    for (const line of lines) {
      this.line++;
      if (line[0] === ";" && this.textField === undefined) this.textField = line.slice(1);
      else if (line[0] === ";") {
        this.value(this.textField as string);
        this.textField = undefined;
        this.tokens(line.slice(1));
      } else if (this.textField === undefined) this.tokens(line);
      else {
        this.textField += `\n${line}`;
        checkLength(this.textField.length, `the text field at line ${this.line}`);
      }
    }
    return this.rows;
  }

  end(): void {
    if (this.textField !== undefined) throw new DataError("the file ends inside a text field");
    this.checkRowEnd();
  }

  private tokens(line: string): void {
    this.startsLine = true;
    for (const [token, single, double] of line.matchAll(TOKEN)) {
      if (token[0] === "#") break;
      if (single !== undefined || double !== undefined) this.value(single ?? double);
      else if (/^["']/.test(token)) {
        if (this.state === "values") throw new DataError(`line ${this.line}: a quoted value is never closed`);
        return;
      } else if (KEYWORD.test(token)) this.keyword(token);
      else this.value(token === "." || token === "?" ? "" : token);
    }
  }

  private keyword(token: string): void {
    const lower = token.toLowerCase();
    if (lower.startsWith("data_")) this.blocks++;
    if (lower[0] !== "_") this.tags = [];
    else if (this.blocks <= 1 && this.tags.length < 1000 && !lower.startsWith(CATEGORY))
      this.tags.push(lower);
    if (this.state === "values") {
      this.checkRowEnd();
      this.state = "after";
    }
    if (this.state === "after") {
      if (lower === `${CATEGORY}cartn_x`)
        this.context.choice(`left out a further data block at line ${this.line}`);
    } else if (lower === "loop_") this.state = "items";
    else if (this.state === "items" && lower.startsWith(CATEGORY))
      this.items.push(token.slice(CATEGORY.length));
    else if (this.items.length === 0) this.state = "before";
    else throw new DataError(`line ${this.line}: the _atom_site loop has no values`);
  }

  private value(text: string): void {
    if (this.state === "items") this.state = this.items.length > 0 ? "values" : "before";
    if (this.state !== "values") {
      const tag = this.tags.shift();
      if (tag && NOTED.has(tag)) this.noted.set(tag, text);
      return;
    }
    if (this.row.length === 0) this.rowStartsLine = this.startsLine;
    this.startsLine = false;
    if (this.row.push(text) < this.items.length) return;
    // An atom may start anywhere on a line, but so does each one after a value too few or too many.
    if (!this.rowStartsLine && !this.looksLikeAtom()) this.checkRowEnd();
    this.rows.push(this.row);
    this.row = [];
  }

  private looksLikeAtom(): boolean {
    return this.items.every((item, i) => {
      if (/^group_pdb$/i.test(item)) return /^(ATOM|HETATM|)$/.test(this.row[i]);
      return !/^cartn_[xyz]$/i.test(item) || !Number.isNaN(Number(measured(this.row[i])));
    });
  }

  private checkRowEnd(): void {
    if (this.row.length === 0) return;
    throw new DataError(
      `line ${this.line}: an atom does not have the ${this.items.length} values of its loop`,
    );
  }
}
