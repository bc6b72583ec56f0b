/** What every format of molecules says of an atom. */
import type { Cell } from "@crcp/table";

/** The fields of an atom as its file gives them; an absent one is empty. */
export interface Atom {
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

/** An atom of a simulation, whose formats say no more than this. */
export function bareAtom(
  [x, y, z]: readonly number[],
  residue: string,
  residueNumber: string,
  name: string,
  element: string,
  model: string,
  more: readonly Cell[],
): Atom {
  // biome-ignore format: the fields that are empty stand together
  return {
    x, y, z, chain: "", segment: "", residue, residueNumber, name, element, record: "ATOM", model,
    altLoc: "", occupancy: "", bFactor: "", more,
  };
}
