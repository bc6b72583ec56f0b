/** Tells apart residues of one chain, name and number, as occur across segments and where numbers wrap around. */
import { LimitError } from "@crcp/geometry";
import { counted, limits } from "@crcp/table";

interface FirstAtom {
  model: string;
  chain: string;
  segment: string;
  residue: string;
  residueNumber: string;
  name: string;
  altLoc: string;
}

export class ResidueIds {
  private readonly seen = new Map<string, { first: string; segment: string; count: number }>();
  private model = "";

  /** What to put after a residue's name: nothing for the first of that name, then " #2" and so on. */
  markOf({ model, chain, segment, residue, residueNumber, name, altLoc }: FirstAtom): string {
    if (model !== this.model) this.seen.clear();
    this.model = model;
    const key = `${chain} ${residue}${residueNumber}`;
    const first = `${name} ${altLoc}`;
    const known = this.seen.get(key);
    if (!known) {
      if (this.seen.size === limits.labels) {
        throw new LimitError(`a model has more than ${counted(limits.labels, "residue")}`);
      }
      this.seen.set(key, { first, segment, count: 1 });
      return "";
    }
    // Atoms that are listed apart from their residue, such as added hydrogens, start with another name.
    if (known.first === first || known.segment !== segment) known.count++;
    known.segment = segment;
    return known.count > 1 ? ` #${known.count}` : "";
  }
}
