/** The PDB format and AutoDock's PDBQT: fixed columns, which may run together and must never be split at spaces. */

import type { Context, Table } from "@crcp/table";
import { DataError } from "@crcp/table";
import { readLines } from "@crcp/text";
import { type Atom, moleculeTable } from "./atoms.js";
import { type CellShape, Cells, cellFromNumbers } from "./cells.js";
import { elementOf, isLongName, isPolymer, isWaterName } from "./chemistry.js";

/** Columns 31 to 54 hold three numbers with three decimals. */
const STANDARD = /^.{30}(?:[ \d-]{4}\.\d{3}){3}/;
/** Other precisions are taken if each number ends on its own last column, which a shifted line's do not. */
const FLUSH_RIGHT = /^.{30}(?:[ \d.-]{7}\d){3}(?!\S)/;
/** An atom after blanks or other stray characters, but not one in a remark or commented out. */
const DISPLACED = /^[^A-Z#!]{1,10}(ATOM {2}|HETATM).{24}[ \d-]{4}\.\d{3}/;
/** From column 71, PDBQT has a charge and a type of atom. */
const CHARGE = /^ *[+-]?\d\.\d{3,4}(?: +(\w+))?/;
/** From column 73, entries before 1996 have their id and the number of the line. */
const LINE_LABEL = /^\d[A-Z\d]{3}[A-Z\d ][\d ]{2}\d/;
/** The types of AutoDock that are not just an element. */
const DOCKING_TYPE = /^(?:(A|CG?\d?|G\d?)|([HNOS])[ADS])$/;
/** So many atoms are held back to learn whether a file names any chain. */
const LOOKAHEAD = 200_000;

export function openPdb(text: AsyncIterable<string>, context: Context): Table {
  const reader = new PdbReader(context);
  async function* atoms(): AsyncGenerator<Atom[]> {
    for await (const lines of readLines(text)) yield reader.push(lines);
    yield reader.end();
  }
  const { cells } = reader;
  return moleculeTable(
    { format: "PDB", atoms: atoms(), more: ["serial", "segment"], cells, color: "chain" },
    context,
  );
}

class PdbReader {
  readonly cells = new Cells();
  private readonly chains: UnnamedChains;
  private cell: CellShape | undefined;
  private line = 0;
  private model = "1";
  /** Trajectories often part their frames with END alone, or give every MODEL the same number. */
  private ended = false;
  private lastModel: string | undefined;
  private displaced = false;
  private wideChains = false;

  constructor(private readonly context: Context) {
    this.chains = new UnnamedChains(context);
  }

  push(lines: readonly string[]): Atom[] {
    for (const line of lines) {
      this.line++;
      const sawAtom = this.lastModel !== undefined;
      if (line.startsWith("ATOM") || line.startsWith("HETATM")) this.addAtom(line);
      else if (line.startsWith("TER")) this.chains.terminate();
      else if (line.startsWith("MODEL")) {
        const stated = /\d+/.exec(line)?.[0];
        this.ended = sawAtom && !(Number(stated) > Number(this.model));
        if (!this.ended) this.model = String(Number(stated ?? 1));
      } else if (/^END(MDL)?\b/.test(line)) this.ended = sawAtom;
      else if (line.startsWith("CRYST1")) this.readCell(line);
      else if (!this.displaced && DISPLACED.test(line)) {
        this.displaced = true;
        this.context.warn(`left out atoms that do not start in column 1, first at line ${this.line}`);
      }
    }
    return this.chains.take(false);
  }

  end(): Atom[] {
    return this.chains.take(true);
  }

  private readCell(line: string): void {
    const ends = [6, 15, 24, 33, 40, 47, 54];
    const fixed = ends.slice(1).map((end, i) => line.slice(ends[i], end));
    // Some writers overrun the columns, and then spaces part the numbers.
    const numbers = fixed.every((field) => /^ *\d+\.\d+$/.test(field))
      ? fixed
      : line.slice(6).trim().split(/\s+/, 6);
    this.cell = cellFromNumbers(numbers.map(Number));
    this.cells.common ??= this.cell;
    this.cells.spaceGroup = line.slice(55, 66).trim();
  }

  private addAtom(line: string): void {
    if (!STANDARD.test(line) && !FLUSH_RIGHT.test(line)) {
      throw new DataError(`line ${this.line}: an atom's coordinates must fill columns 31 to 54`);
    }
    if (this.ended) this.model = String(Number(this.model) + 1);
    this.ended = false;
    if (this.model !== this.lastModel) {
      if (this.cell) this.cells.byModel.set(this.model, this.cell);
      this.chains.startModel();
    }
    this.lastModel = this.model;

    const field = (first: number, last: number): string => line.slice(first - 1, last).trim();
    const split = this.hasWideChain(line) ? 20 : 21;
    const [name, residue] = [field(13, 16), field(18, split)];
    const charge = CHARGE.exec(line.slice(70));
    const isLabeled = charge !== null || LINE_LABEL.test(line.slice(72));
    const segment = isLabeled ? "" : field(73, 76);
    const stated = charge ? dockingElement(charge[1] ?? "") : isLabeled ? "" : field(77, 78);
    const isMercury = line.startsWith("HETATM") && line.startsWith("HG  ", 12);
    this.chains.add({
      x: field(31, 38),
      y: field(39, 46),
      z: field(47, 54),
      // Simulation programs leave the chain blank and name a segment.
      chain: field(split + 1, 22) || segment,
      segment,
      residue,
      residueNumber: fromHybrid36(line.slice(22, 26)) + field(27, 27),
      name,
      element: /^[A-Za-z]+$/.test(stated)
        ? stated
        : isMercury
          ? name
          : elementOf(name, residue, line[12] !== " "),
      record: line[0] === "A" ? "ATOM" : "HETATM",
      model: this.model,
      altLoc: field(17, 17),
      occupancy: field(55, 60),
      bFactor: field(61, 66),
      more: [fromHybrid36(line.slice(6, 11)), segment],
    });
  }

  /** Column 21 is blank in the standard. It holds a residue's fourth letter, or the first of a chain's two. */
  private hasWideChain(line: string): boolean {
    if (line[20] === " " || line[21] === " ") return false;
    const [three, four] = [line.slice(17, 20).trim(), line.slice(17, 21)];
    if (this.wideChains) return !isWaterName(four);
    const isWhole = isPolymer(three) || three === "HOH";
    if (!isWhole || isLongName(four)) return false;
    this.context.notice("columns 21 and 22 are read as chains of two letters");
    this.wideChains = true;
    return true;
  }
}

function dockingElement(type: string): string {
  const [, carbon, other] = DOCKING_TYPE.exec(type) ?? [];
  return carbon ? "C" : (other ?? type.toUpperCase());
}

/** Numbers too large for their columns go on in base 36, from A000 with capitals and then from a000. */
function fromHybrid36(field: string): string {
  if (field[0] < "A" || !/^([A-Z][A-Z\d]+|[a-z][a-z\d]+)$/.test(field)) return field.trim();
  const unit = 36 ** (field.length - 1);
  return String(
    Number.parseInt(field, 36) - 10 * unit + 10 ** field.length + (field[0] >= "a" ? 26 * unit : 0),
  );
}

/** In a file that names no chain, TER records part the chains `_1`, `_2` and so on. Waters stay together as `_`. */
class UnnamedChains {
  private atoms: Atom[] = [];
  /** Until it is known whether to number chains: the number of each held atom's, or 0 for a water. */
  private held: number[] = [];
  private numbered: boolean | undefined;
  private chain = 0;
  private open = false;

  constructor(private readonly context: Context) {}

  startModel(): void {
    if (this.held.length > 0) this.decide();
    this.chain = 0;
    this.open = false;
  }

  terminate(): void {
    this.open = false;
  }

  add(atom: Atom): void {
    this.atoms.push(atom);
    if (atom.chain !== "") this.numbered ??= false;
    if (atom.chain !== "" || this.numbered === false) return;
    const water = isWaterName(atom.residue);
    if (!water && !this.open) this.chain++;
    this.open ||= !water;
    if (this.numbered === undefined) this.held.push(water ? 0 : this.chain);
    else if (!water) atom.chain = `_${this.chain}`;
  }

  /** The atoms whose chains are settled. */
  take(final: boolean): Atom[] {
    if (final || this.held.length >= LOOKAHEAD) this.decide();
    return this.numbered === undefined ? [] : this.atoms.splice(0);
  }

  private decide(): void {
    this.numbered ??= this.chain > 1 || this.held.length >= LOOKAHEAD;
    if (this.numbered && this.held.length > 0) {
      this.context.notice("the file names no chains, so TER records part them");
      for (const [i, chain] of this.held.entries()) if (chain > 0) this.atoms[i].chain = `_${chain}`;
    }
    this.held = [];
  }
}
