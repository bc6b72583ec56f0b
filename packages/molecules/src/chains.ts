/** The chains of a PDB file, where its column of chains does not tell them. */
import type { Context } from "@crcp/table";
import type { Atom } from "./atoms.js";
import { isWaterName } from "./chemistry.js";

/** So many atoms are held back to learn whether a file names any chain. */
const LOOKAHEAD = 200_000;

/** In a file that names no chain, TER records part the chains `_1`, `_2` and so on. Waters stay together as `_`. */
export class UnnamedChains {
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
      this.context.choice("the file names no chains, so TER records part them");
      for (const [i, chain] of this.held.entries()) if (chain > 0) this.atoms[i].chain = `_${chain}`;
    }
    this.held = [];
  }
}

/** CHARMM and NAMD put several molecules in one chain, and tell them apart by their segments. */
export class Segments {
  /** The first two that share a chain, and that chain. */
  shared: [first: string, second: string, chain: string] | undefined;
  /** Whether each atom has a segment, and each segment one chain. */
  suffice = true;
  private readonly byChain = new Map<string, string>();
  private readonly chains = new Map<string, string>();

  see({ chain, segment }: Atom): void {
    if (segment === "") {
      this.suffice = false;
      return;
    }
    if (!this.byChain.has(chain)) this.byChain.set(chain, segment);
    if (!this.chains.has(segment)) this.chains.set(segment, chain);
    const first = this.byChain.get(chain) as string;
    if (first !== segment) this.shared ??= [first, segment, chain];
    this.suffice &&= this.chains.get(segment) === chain;
  }

  get areNamed(): boolean {
    return this.chains.size > 0;
  }
}
