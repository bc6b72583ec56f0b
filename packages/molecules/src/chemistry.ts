/** What the names of atoms and residues tell, where a file does not say it. */

const words = (text: string): Set<string> => new Set(text.trim().split(/\s+/));

/** Amino acids and nucleotides, with the variants of force fields. Their atoms are H, C, N, O, P and S. */
const POLYMERS = words(`ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL UNK
  HID HIE HIP HSD HSE HSP CYX CYM ASH GLH LYN ACE NME A C G U T DA DC DG DT DU ADE CYT GUA THY URA`);
/** Names of four letters that start like one of the above. */
const LONG_NAMES = words(`HISA HISB HISD HISE HISH HISP HIS1 LYSH LYSN CYSH CYS1 CYS2 ASPH ASPP GLUH GLUP ARGN
  ASN1 ALAD METH PROP GLYC GLUC ACET`);
const SURE_WATERS = words("HOH DOD WAT H2O D2O");
/** Names of water in simulations. The PDB gives some of them to ligands. */
const WATERS =
  words(`SOL TIP TIP2 TIP3 TIP4 TIP5 TIP3P TIP4P TIP5P T3P T4P T4E T5P TP3 TP4 TP5 SPC SPCE SPE OPC
  OPC3 SWM4 HHO OHH OH2 WATER`);
/** Martini's beads of water. In the PDB's own entries, W is an ion of tungsten. */
const BEADS = words("W WF WN PW SW TW");
/** CHARMM's names of ions. */
const IONS = new Map(Object.entries({ SOD: "NA", POT: "K", CLA: "CL", CAL: "CA", CES: "CS", LIT: "LI" }));
/** Elements whose symbols seldom start the name of another atom, as CA, CD, NE and HE do. */
const TWO_LETTERS = words("FE ZN MG MN CU CO NI CL BR SE SI AL LI MO PT AU AG AS RU RH IR XE KR");

export function isPolymer(residue: string): boolean {
  return POLYMERS.has(residue);
}

/** Whether four letters are known as the name of one residue. */
export function isLongName(residue: string): boolean {
  return LONG_NAMES.has(residue) || WATERS.has(residue);
}

export function isWaterName(residue: string): boolean {
  const name = residue.toUpperCase();
  return SURE_WATERS.has(name) || WATERS.has(name);
}

type Named = { residue: string; element: string; record: string };

/** @param atoms Those around an atom of the residue, which show whether it is a ligand of the same name. */
export function isWater({ residue, record }: Named, atoms: readonly Named[]): boolean {
  if (BEADS.has(residue)) return record !== "HETATM";
  if (!isWaterName(residue)) return false;
  return SURE_WATERS.has(residue) || !atoms.some((atom) => atom.residue === residue && atom.element === "C");
}

/**
 * The element of an atom, in capitals, from its name.
 * @param wide Whether the name stands where the symbol may have two letters.
 */
export function elementOf(name: string, residue: string, wide: boolean): string {
  const letters = /[A-Z]+/.exec(name.toUpperCase())?.[0] ?? "";
  const isIon = letters === /[A-Z]*/.exec(residue.toUpperCase())?.[0];
  if (isIon && (letters.length <= 2 || IONS.has(letters))) return IONS.get(letters) ?? letters;
  const two = letters.slice(0, 2);
  return wide && !POLYMERS.has(residue) && TWO_LETTERS.has(two) ? two : letters.slice(0, 1);
}
