/** The PDB format and AutoDock's PDBQT: fixed columns, which may run together and must never be split at spaces. */

import { msg, option } from "@crcp/geometry/internal";
import { type Context, DataError, peek, quote, type Table } from "@crcp/table";
import { readLines } from "@crcp/text";
import type { Atom } from "./atoms.js";
import { type CellShape, Cells, cellFromNumbers, turnedCell } from "./cells.js";
import { Segments, UnnamedChains } from "./chains.js";
import { elementOf, isLongName, isPolymer, isWaterName } from "./chemistry.js";
import { decimalAt, textIn } from "./fixed-width.js";
import { LongNumbers } from "./long-numbers.js";
import { moleculeTable } from "./table.js";

/** Columns 31 to 54 hold three numbers with three decimals. Other precisions are taken if each number ends on its own last column, which a shifted line's do not. */
const FLUSH_RIGHT = /^.{30}(?:[ \d.-]{7}\d){3}(?!\S)/;
/** An atom after blanks or other stray characters, but not one in a remark or commented out. */
const DISPLACED = /^[^A-Z#!]{1,10}(?=(ATOM {2}|HETATM).{24}[ \d-]{4}\.\d{3})/;
/** From column 71, PDBQT has a charge and a type of atom. */
const CHARGE = /^ *[+-]?\d\.\d{3,4}(?: +(\w+))?/;
/** From column 73, entries before 1996 have their id and the number of the line. */
const LINE_LABEL = /^\d[A-Z\d]{3}[A-Z\d ][\d ]{2}\d/;
/** The types of AutoDock that are not just an element. */
const DOCKING_TYPE = /^(?:(A|CG?\d?|G\d?)|([HNOS])[ADS])$/;
/** A file whose first so many atoms have no segments is taken to have none. */
const UNSEGMENTED = 5000;
/** The files of biological assemblies, whose models are copies that make up one structure. */
const ASSEMBLY = /\.pdb\d+(\.gz)?$/i;

export async function openPdb(text: AsyncIterable<string>, name: string, context: Context): Promise<Table> {
  const reader = new PdbReader(context, ASSEMBLY.test(name));
  const { cells, segments } = reader;
  const { color: named, colorless } = context.options;
  async function* read(): AsyncGenerator<Atom[]> {
    for await (const lines of readLines(text)) yield reader.push(lines);
    yield reader.end();
  }
  let count = 0;
  const { all } = await peek(read(), (atoms) => {
    count += atoms.length;
    // Segments are the colors if any two of the first model share a chain.
    return (
      atoms.length > 0 &&
      (named !== undefined ||
        colorless ||
        (segments.areNamed ? atoms[0].model !== reader.firstModel : count >= UNSEGMENTED))
    );
  });
  const shared = named === undefined && !colorless ? segments.shared : undefined;
  const color = !shared ? "chain" : segments.suffice ? "segment" : "chain_segment";
  const sharing = (): string => {
    const [first, second, chain] = (segments.shared ?? []).map(quote);
    return `the segments ${first} and ${second} share the chain ${chain}`;
  };
  if (shared)
    context.choice(msg`${sharing()}, so segments are colors; ${option("color", "chain")} joins them`);
  async function* atoms(): AsyncGenerator<Atom[]> {
    for await (const batch of all) {
      for (const atom of color === "chain_segment" ? batch : []) {
        atom.more = [
          ...atom.more,
          atom.segment && atom.segment !== atom.chain ? `${atom.chain} ${atom.segment}` : atom.chain || "_",
        ];
      }
      yield batch;
    }
    if (segments.shared && !shared && named === undefined && !colorless) {
      throw new DataError(
        msg`${sharing()}; choose ${option("color", "segment")} or ${option("color", "chain")}`,
      );
    }
  }
  const more = ["serial", "segment", ...(color === "chain_segment" ? [color] : [])];
  return moleculeTable({ format: "PDB", atoms: atoms(), more, cells, color, unit: "Å" }, context);
}

class PdbReader {
  readonly cells = new Cells();
  readonly segments = new Segments();
  firstModel: string | undefined;
  private readonly serials = new LongNumbers(5);
  private readonly residues = new LongNumbers(4);
  private readonly toFractions: number[][] = [];
  private readonly chains: UnnamedChains;
  private cell: CellShape | undefined;
  private line = 0;
  private model = "1";
  /** Trajectories often part their frames with END alone, or give every MODEL the same number. */
  private ended = false;
  private lastModel: string | undefined;
  /** In an assembly, what marks the chains of each model after the first. */
  private readonly copies = new Map<string, string>();
  private wideChains = false;

  constructor(
    private readonly context: Context,
    private isAssembly: boolean,
  ) {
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
      else if (/^SCALE[123]/.test(line)) this.readScale(line);
      else if (/^REMARK +THIS IS A SIMULATION BOX/.test(line)) this.cells.isSimulation = true;
      // The models of NMR are alternatives, in an assembly's file too.
      else if (/^EXPDTA.*NMR/.test(line)) this.isAssembly = false;
      else if (/^REMARK.*WITH OPENMM/i.test(line))
        for (const numbers of [this.serials, this.residues]) numbers.assumeOpenMm();
      else if (DISPLACED.test(line)) this.addAtom(line.replace(DISPLACED, ""));
    }
    return this.settled(false);
  }

  end(): Atom[] {
    const atoms = this.settled(true);
    if (this.copies.size > 0) {
      this.context.choice("the models are copies in one assembly, and the second of chain A is called A-2");
    }
    return atoms;
  }

  private settled(final: boolean): Atom[] {
    const atoms = this.chains.take(final);
    for (const atom of atoms) {
      this.firstModel ??= atom.model;
      if (atom.model === this.firstModel) this.segments.see(atom);
      else if (this.isAssembly) this.asCopy(atom, this.firstModel);
    }
    return atoms;
  }

  /** The second copy of chain A is A-2, as in the assemblies of mmCIF. */
  private asCopy(atom: Atom, model: string): void {
    if (!this.copies.has(atom.model)) this.copies.set(atom.model, `-${this.copies.size + 2}`);
    const mark = this.copies.get(atom.model);
    atom.chain = `${atom.chain || "_"}${mark}`;
    atom.model = model;
    if (atom.segment) atom.more = [atom.more[0], atom.segment + mark];
  }

  private readScale(line: string): void {
    this.toFractions[Number(line[5]) - 1] = [10, 20, 30].map((start) =>
      Number(line.slice(start, start + 10)),
    );
    if (!this.cell || Object.keys(this.toFractions).length < 3) return;
    const turned = turnedCell(this.cell, this.toFractions.splice(0));
    if (this.cells.common === this.cell) this.cells.common = turned;
    this.cell = turned;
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
    const x = coordinateAt(line, 30);
    const y = coordinateAt(line, 38);
    const z = coordinateAt(line, 46);
    const isStandard = line[34] === "." && line[42] === "." && line[50] === ".";
    if (Number.isNaN(x + y + z) || !(isStandard || FLUSH_RIGHT.test(line))) {
      throw new DataError(`line ${this.line}: an atom's coordinates must fill columns 31 to 54`);
    }
    if (this.ended) this.model = String(Number(this.model) + 1);
    this.ended = false;
    if (this.model !== this.lastModel) {
      if (this.cell) this.cells.byModel.set(this.model, this.cell);
      this.chains.startModel();
    }
    this.lastModel = this.model;

    const split = this.hasWideChain(line) ? 20 : 21;
    const name = textIn(line, 13, 16);
    const residue = textIn(line, 18, split);
    const charge = line.includes(".", 70) ? CHARGE.exec(line.slice(70)) : null;
    const isLabeled = charge !== null || (line[72] !== " " && LINE_LABEL.test(line.slice(72)));
    const segment = isLabeled ? "" : textIn(line, 73, 76);
    const stated = charge ? dockingElement(charge[1] ?? "") : isLabeled ? "" : textIn(line, 77, 78);
    const isMercury = line[0] === "H" && line.startsWith("HG  ", 12);
    this.chains.add({
      x,
      y,
      z,
      // Simulation programs leave the chain blank and name a segment.
      chain: textIn(line, split + 1, 22) || segment,
      segment,
      residue,
      residueNumber: this.residues.read(line.slice(22, 26)) + textIn(line, 27, 27),
      name,
      element: /^[A-Za-z]+$/.test(stated)
        ? stated
        : isMercury
          ? name
          : elementOf(name, residue, line[12] !== " "),
      record: line[0] === "A" ? "ATOM" : "HETATM",
      model: this.model,
      altLoc: textIn(line, 17, 17),
      occupancy: textIn(line, 55, 60),
      bFactor: textIn(line, 61, 66),
      more: [this.serials.read(line.slice(6, 11)), segment],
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

function coordinateAt(line: string, start: number): number {
  return line[start + 4] === "." ? decimalAt(line, start, 8) : Number(line.slice(start, start + 8));
}

function dockingElement(type: string): string {
  const [, carbon, other] = DOCKING_TYPE.exec(type) ?? [];
  return carbon ? "C" : (other ?? type.toUpperCase());
}
