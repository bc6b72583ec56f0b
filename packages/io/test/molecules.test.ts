import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { distance, lp, periodic } from "@crcp/geometry";
import { describe, expect, onTestFinished, test } from "vitest";
import { type ReadOptions, readPoints } from "../src/index.js";
import { type AtomFields, GRO, mmcif, pdbAtom, pointsOf, read, XYZ } from "./samples.js";

const pdb = (...atoms: AtomFields[]): string => atoms.map(pdbAtom).join("");
const xs = async (...args: Parameters<typeof read>): Promise<unknown[]> =>
  pointsOf(await read(...args)).map(([, x]) => x);

const column = async (text: string, name: string, options?: ReadOptions): Promise<string[]> => {
  const [{ codes, labels }] = (await read(text, { ...options, keep: [name] })).kept ?? [];
  return Array.from(codes, (code) => labels[code]);
};
/** An atom's line with other text from a column on, counted from 1. */
const patched = (fields: AtomFields, first: number, text: string): string => {
  const line = pdbAtom(fields).trimEnd();
  return `${line.slice(0, first - 1)}${text}${first > 66 ? "" : line.slice(first - 1 + text.length)}\n`;
};

describe("PDB and mmCIF", () => {
  test("PDB columns that run together are read, and an atom is named by chain, residue and name", async () => {
    const data = await read(pdb({ x: -999.125, chain: "B", number: 1042, residue: "TYR", name: " OH " }));
    expect([pointsOf(data), data.ids?.at(0), data.unit]).toEqual([
      [["B", -999.125, -100.5, -200.25]],
      "B TYR1042 OH",
      "Å",
    ]);
  });

  test("an atom out of its columns is refused", async () => {
    await expect(read(pdb({}) + pdb({}).replace("GLY", "GLY "))).rejects.toThrow("line 2");
  });

  test.each([
    ["numbered models", `MODEL        1\n${pdb({ x: 1 })}ENDMDL\nMODEL        2\n${pdb({ x: 2 })}ENDMDL\n`],
    [
      "models of one number",
      `MODEL        1\n${pdb({ x: 1 })}ENDMDL\nMODEL        1\n${pdb({ x: 2 })}ENDMDL\n`,
    ],
    ["frames parted by END", `${pdb({ x: 1 })}END\n${pdb({ x: 2 })}END\n`],
    ["mmCIF models", mmcif("ATOM C CA . GLY A 1 1 0 0 A 1\nATOM C CA . GLY A 1 2 0 0 A 2")],
  ])("of %s the first is kept, unless the options mention models", async (_, text) => {
    expect(await xs(text)).toEqual([1]);
    expect((await read(text)).notices[0]).toContain("models after the first");
    expect(await xs(text, { where: [{ column: "model", value: "2" }] })).toEqual([2]);
    expect((await read(text, { by: "model" })).groups?.labels).toEqual(["1", "2"]);
  });

  test("each residue keeps its first alternate location, or the chosen one", async () => {
    const text = pdb(
      ...[{ x: 1 }, { x: 2, altLoc: "A" }, { x: 3, altLoc: "B" }, { x: 4, altLoc: "B", number: 2 }],
      ...[
        { x: 5, altLoc: "C", number: 3 },
        { x: 6, altLoc: "D", number: 3 },
      ],
    );
    expect(await xs(text)).toEqual([1, 2, 4, 5]);
    expect(await xs(text, { altLoc: "B" })).toEqual([1, 3, 4, 5]);
  });

  test("waters, hydrogens and hetero atoms can each be left out, and mercury is no hydrogen", async () => {
    const text = pdb(
      { x: 1, record: "HETATM", residue: "HOH", element: "O" },
      { x: 2, name: "HG11", element: "" },
      { x: 3, name: "HG  ", element: "", record: "HETATM" },
      { x: 4, element: "D" },
    );
    expect(await xs(text, { without: ["waters"] })).toEqual([2, 3, 4]);
    expect(await xs(text, { without: ["hydrogens"] })).toEqual([1, 3]);
    expect(await xs(text, { without: ["hetero"] })).toEqual([2, 4]);
  });

  test("mmCIF is colored by author chain, with quoted names and rows over two lines", async () => {
    const text = mmcif(`ATOM O "O5'" . DA A 7 1 2 3 H 1\nHETATM NA NA . NA C 8\n4 5 6 H 1 # an ion`);
    const data = await read(text);
    expect([pointsOf(data), data.ids?.at(0)]).toEqual([
      [
        ["H", 1, 2, 3],
        ["H", 4, 5, 6],
      ],
      "H DA7 O5'",
    ]);
    expect((await read(text, { color: "label_asym_id" })).labels).toEqual(["A", "C"]);
  });

  test("a damaged model number is refused, not taken for another model", async () => {
    await expect(read(mmcif("ATOM C CA . GLY A 1 0 0 0 A 1x"))).rejects.toThrow("not the number of a model");
  });

  test("an mmCIF atom with a value missing is refused", async () => {
    await expect(read(mmcif("ATOM C CA . GLY A 1 0 0 A 1\nATOM C CA . GLY A 1 2 0 0 A 1"))).rejects.toThrow(
      "12 values",
    );
  });
});

describe("PDB as programs write it", () => {
  test("column 21 is part of a chain after a whole residue's name, and otherwise part of that name", async () => {
    const lines = (...names: string[]): string => names.map((name) => patched({}, 18, name)).join("");
    expect(await column(lines("ALAAA", "GLYBA", "LYSHA", "NAGAB", "SER B"), "chain")).toEqual([
      "AA",
      "BA",
      "HA",
      "AB",
      "B",
    ]);
    expect(await column(lines("LYSHA", "POPCL", "TIP3W"), "residue")).toEqual(["LYSH", "POPC", "TIP3"]);
  });

  test("charges of PDBQT and the line labels of old entries are no chains and no elements", async () => {
    const docked = ["     0.034 A ", "    -0.393 OA", "    +0.211 HD", "    -0.100 Cl"]
      .map((end) => patched({ chain: " ", residue: "UNL" }, 67, end))
      .join("");
    expect((await read(docked)).labels).toEqual(["_"]);
    expect(await column(docked, "element")).toEqual(["C", "O", "H", "CL"]);
    const old = patched({ chain: " " }, 73, "1ABC 101") + patched({ chain: " " }, 73, "PROA C");
    expect([(await read(old)).labels, await column(old, "element")]).toEqual([
      ["_", "PROA"],
      ["C", "C"],
    ]);
  });

  test("elements are told from names that start at the left", async () => {
    const atoms = [
      "HA  ,ALA",
      "HG  ,SER",
      "CA  ,ALA",
      "CA  , CA",
      "1HB ,ALA",
      "FE  ,HEM",
      "SOD ,SOD",
      "HE21,GLN",
    ];
    const text = pdb(
      ...atoms.map((atom) => ({ name: atom.slice(0, 4), residue: atom.slice(5), element: "" })),
    );
    expect(await column(text, "element")).toEqual(["H", "H", "C", "CA", "H", "FE", "NA", "H"]);
  });

  test("the waters of simulations are waters, and a ligand of the same name is not", async () => {
    const text = pdb(
      ...["T3P", "TP3", "SPC"].map((residue, i) => ({ residue, element: "O", number: i })),
      { x: 1, residue: "T3P", element: "O", number: 9 },
      { x: 2, residue: "T3P", element: "C", number: 9 },
    );
    expect(await xs(text, { without: ["waters"] })).toEqual([1, 2]);
  });

  test("TER parts chains only in a file that names none, and anew in each model", async () => {
    const [blank, water] = [pdb({ chain: " " }), pdb({ chain: " ", residue: "WAT" })];
    const frame = `${blank}TER\n${blank}${blank}TER\n${water}TER\n${water}END\n`;
    const chains = ["_1", "_2", "_2", "_", "_"];
    expect(await column(frame + frame, "chain", { by: "model" })).toEqual([...chains, ...chains]);
    expect(await column(`${blank}TER\n${blank}TER\n${pdb({})}`, "chain")).toEqual(["_", "_", "A"]);
    expect(await column(`${blank}TER\n`, "chain")).toEqual(["_"]);
  });

  test("an atom that does not start its line is read all the same", async () => {
    expect(await xs(`${pdb({ x: 1 })} ${pdb({ x: 2 })}\uFEFF${pdb({ x: 3 })}#${pdb({ x: 4 })}`)).toEqual([
      1, 2, 3,
    ]);
  });

  test("numbers go on in hybrid-36", async () => {
    const text = ["9999", "A000", "ZZZZ", "a000"].map((number) => patched({}, 23, number)).join("");
    expect(await column(text, "residue_number")).toEqual(["9999", "10000", "1223055", "1223056"]);
    expect(await column(patched({}, 7, "A0000"), "serial")).toEqual(["100000"]);
  });

  const counting = (from: number, count: number, write: (value: number) => string): string[] =>
    Array.from({ length: count }, (_, i) => (from + i < 10_000 ? String(from + i) : write(from + i)));
  test.each([
    ["hybrid-36", 60, (value: number) => (value - 10_000 + 10 * 36 ** 3).toString(36).toUpperCase()],
    [
      "OpenMM's hexadecimal",
      24_700,
      (value: number) => ((value - 10_000 + 0xa000) % 0x10000).toString(16).toUpperCase(),
    ],
    ["VMD's hexadecimal", 300, (value: number) => value.toString(16)],
  ])("a count in %s is known by its steps", async (_, count, write) => {
    const text = counting(9998, count, write)
      .map((number) => patched({}, 23, number.padStart(4)))
      .join("");
    expect((await column(text, "residue_number")).join()).toBe(counting(9998, count, String).join());
  });

  test("OpenMM's remark settles a number that follows none", async () => {
    const text = `REMARK   1 CREATED WITH OPENMM 8.1\n${patched({}, 23, "A100")}`;
    expect(await column(text, "residue_number")).toEqual(["10256"]);
  });

  test("segments are the colors if two share a chain, and never join two chains", async () => {
    const inSegment = (chain: string, segment: string): string => patched({ chain }, 73, `${segment} C`);
    const text = inSegment("P", "PRO1") + inSegment("P", "PRO2");
    expect(await read(text)).toMatchObject({ labels: ["PRO1", "PRO2"], colorColumn: "segment" });
    expect((await read(text, { color: "chain" })).labels).toEqual(["P"]);
    expect((await read(inSegment("A", "PROT") + inSegment("B", "PROT"))).labels).toEqual(["A", "B"]);
    const mixed = text + inSegment("Q", "PRO1") + pdb({ chain: "L" });
    expect((await read(mixed)).labels).toEqual(["P PRO1", "P PRO2", "Q PRO1", "L"]);
  });

  test("the models of an assembly are one structure, but those of NMR are not", async () => {
    const folder = mkdtempSync(join(tmpdir(), "crcp-test-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const models = [1, 2, 3].map((x) => `MODEL        ${x}\n${pdb({ x })}ENDMDL\n`).join("");
    const labelsOf = async (name: string, content: string | Buffer): Promise<string[]> => {
      writeFileSync(join(folder, name), content);
      const { labels, frames = [] } = await readPoints(join(folder, name));
      return [...labels, ...frames.flatMap((frame) => frame.labels.slice(1))];
    };
    expect(await labelsOf("1abc.pdb2", models)).toEqual(["A", "A-2", "A-3"]);
    expect(await labelsOf("1abc.pdb1.gz", gzipSync(models))).toEqual(["A", "A-2", "A-3"]);
    expect(await labelsOf("1nmr.pdb1", `EXPDTA    SOLUTION NMR\n${models}`)).toEqual(["A"]);
  });

  test("Martini's beads are water, and tungsten is not", async () => {
    const text = pdb(
      { residue: "W", name: " W  " },
      { residue: "PW", number: 2 },
      { x: 1, residue: "W", record: "HETATM", number: 3 },
    );
    expect(await xs(text, { without: ["waters"] })).toEqual([1]);
  });

  test("each residue has a name of its own, also where numbers repeat", async () => {
    const text = [pdb({}), patched({}, 27, "A"), pdb({ name: " H  " }, { number: 2 }, {})].join("");
    expect(await column(text, "residue_id")).toEqual(["A GLY1", "A GLY1A", "A GLY1", "A GLY2", "A GLY1 #2"]);
  });
});

test.each([
  ["uncertainties", mmcif("ATOM C CA . GLY A 1 1.5(2) 0 0 A 1\nATOM C CA . GLY B 1 3.000(14) 0 0 B 1")],
  ["atoms that share lines", mmcif("ATOM C CA . GLY A 1 1.5 0 0 A 1 ATOM C\nCA . GLY B 1 3 0 0 B 1")],
  [
    "a comment after its name",
    mmcif("ATOM C CA . GLY A 1 1.5 0 0 A 1\nATOM C CA . GLY B 1 3 0 0 B 1").replace(
      "data_demo",
      "DATA_X # c",
    ),
  ],
])("mmCIF with %s is read", async (_, text) => expect(await xs(text)).toEqual([1.5, 3]));

test("mmCIF atoms that are shifted by a value too few, and back by one too many, are refused", async () => {
  const rows = "ATOM C CA GLY A 1 0 0 0 A 1\n1 ATOM C CA . GLY A 1 2 0 0 A 1".replace("\n1 ", "\n1 x ");
  await expect(read(mmcif(rows))).rejects.toThrow("12 values");
});

describe("cells", () => {
  const cryst = (side: string, group = "P 1"): string =>
    `CRYST1${side.padStart(9).repeat(3)}  90.00  90.00  60.00 ${group}\n`;
  const cell = (model: string, side: number) => ({
    model,
    lengths: [side, side, side],
    angles: [90, 90, 60],
  });

  test("each model that is read has the cell that stands before it", async () => {
    const text = `${cryst("20.000")}${pdb({})}END\n${pdb({})}END\n${cryst("10021.500")}${pdb({})}END\n`;
    expect((await read(text)).cells).toEqual([cell("1", 20)]);
    expect((await read(text, { by: "model" })).cells).toEqual([
      cell("1", 20),
      cell("2", 20),
      cell("3", 10021.5),
    ]);
    expect((await read(text, { where: [{ column: "model", value: "3" }] })).cells).toEqual([
      cell("3", 10021.5),
    ]);
  });

  test("the notice says what is not applied, and a placeholder gets none", async () => {
    const notices = async (head: string, periodic?: string) =>
      (await read(head + pdb({}), { periodic })).notices.join();
    expect(await notices(cryst("20.000"))).toContain("distances are not periodic");
    expect(await notices(cryst("20.000", "P 61"), "cell")).toMatch(/^the crystal's symmetry is not applied/);
    expect(await notices(cryst("20.000"), "cell")).toBe("");
    expect(await notices(cryst("1.000"))).toBe("");
  });

  test("a triclinic cell gives the nearest image", async () => {
    const at = (chain: string, x: number, y: number): string =>
      patched({ chain }, 31, [x, y, 4].map((value) => value.toFixed(3).padStart(8)).join(""));
    const data = await read(cryst("30.000") + at("A", 2, 1) + at("B", 14, 23));
    // The second edge is (15, 15√3, 0).
    const metric = periodic(lp(2), data.cells?.[0] ?? []);
    expect(distance(data.coords.subarray(0, 3), data.coords.subarray(3), metric)).toBeCloseTo(
      Math.hypot(3, 15 * Math.sqrt(3) - 22),
      9,
    );
  });

  test("a PDB file that GROMACS marks as a simulation's is periodic", async () => {
    const { periodic, notices } = await read(
      `REMARK    THIS IS A SIMULATION BOX\n${cryst("20.000")}${pdb({})}`,
    );
    expect([periodic, notices]).toEqual([true, []]);
  });

  test("a range of models has their cells", async () => {
    const text = `${cryst("20.000")}${`${pdb({})}END\n`.repeat(3)}`;
    expect((await read(text, { where: [{ column: "model", value: "2..3" }] })).cells).toContainEqual(
      cell("3", 20),
    );
  });

  test("the matrix to fractions turns the cell, unless it is that of another", async () => {
    const cellUnder = async (...rows: number[][]) => {
      const scale = rows.map(
        (row, i) => `SCALE${i + 1}    ${row.map((x) => x.toFixed(6).padStart(10)).join("")}        0.00000\n`,
      );
      const tags = rows.flatMap((row, i) =>
        row.map((x, j) => `_atom_sites.fract_transf_matrix[${i + 1}][${j + 1}] ${x}\n`),
      );
      const sides =
        "length_a 20,length_b 20,length_c 20,angle_alpha 90,angle_beta 90,angle_gamma 60,".replace(
          /(.*?),/g,
          "_cell.$1\n",
        );
      const { cells, periodic } = await read(cryst("20.000") + scale.join("") + pdb({}));
      expect([
        (await read(mmcif("ATOM C CA . GLY A 1 0 0 0 A 1") + sides + tags.join(""))).cells,
        periodic,
      ]).toEqual([cells, undefined]);
      return cells?.[0];
    };
    expect(await cellUnder([0.05, -0.028868, 0], [0, 0.057735, 0], [0, 0, 0.05])).toEqual(cell("1", 20));
    expect(await cellUnder([1, 0, 0], [0, 1, 0], [0, 0, 1])).toEqual(cell("1", 20));
    const turned = await cellUnder([0.028868, 0.05, 0], [-0.057735, 0, 0], [0, 0, 0.05]);
    expect(turned?.vectors?.flat()).toEqual(
      [0, 20, 0, -17.3205, 10, 0, 0, 0, 20].map((x) => expect.closeTo(x, 3)),
    );
  });

  test("mmCIF gives its cell as items or as a loop, before or after the atoms", async () => {
    const tags = "length_a length_b length_c angle_alpha angle_beta angle_gamma"
      .split(" ")
      .map((tag) => `_cell.${tag}`);
    const values = ["20.0(1)", 20, 20, 90, 90, 60];
    const atoms = mmcif("ATOM C CA . GLY A 1 0 0 0 A 1");
    for (const lines of [tags.map((tag, i) => `${tag} ${values[i]}`), ["loop_", ...tags, values.join(" ")]]) {
      for (const text of [atoms + lines.join("\n"), atoms.replace("\n", `\n${lines.join("\n")}\n`)]) {
        const { cells, notices } = await read(text);
        expect([cells, notices.join()]).toEqual([[cell("1", 20)], expect.stringContaining("symmetry")]);
      }
    }
  });
});

describe(".gro", () => {
  test("is read in ångströms and colored by residue, with frames as models", async () => {
    const data = await read(GRO, { by: "model" });
    expect(pointsOf(data)).toEqual([
      ["SOL", 1.1, -1002.5, 3],
      ["NA", 7, 8, 9],
      ["SOL", 1.2345, 2, 3],
    ]);
    expect([data.unit, data.ids?.at(0), data.groups?.labels]).toEqual(["Å", "_ SOL1 HW1", ["1", "2"]]);
    expect(await column(GRO, "element")).toEqual(["H", "NA"]);
    expect(data.cells).toEqual([
      { model: "1", lengths: [20, 30, 40], angles: [90, 90, 90] },
      { model: "2", lengths: [20, 50, 40], angles: [90, 90, expect.closeTo(53.1301, 4)] },
    ]);
  });

  test("is periodic along the sides that have a length, however wide their numbers are", async () => {
    const boxed = (box: string) => read(`one\n1\n    1ION     NA    1   0.100   0.200   0.300\n${box}\n`);
    expect(await boxed("1500.000001600.00000   2.00000")).toMatchObject({
      periodic: true,
      cells: [{ lengths: [15_000, 16_000, 20] }],
    });
    const skewed = await boxed(
      " 400.00000 500.00000 300.00000   0.00000   0.00000-150.00000   0.00000-200.00000   0.00000",
    );
    expect(skewed.cells?.[0].lengths).toEqual([4000, Math.hypot(1500, 5000), Math.hypot(2000, 3000)]);
    expect((await boxed("3 4 0")).cells?.[0].lengths).toEqual([30, 40, Infinity]);
    expect((await boxed("0.0 0.0 0.0")).periodic).toBeUndefined();
  });

  test("with a wrong count, or cut short, is refused", async () => {
    await expect(read(GRO.replace(" 2\n", " 3\n"))).rejects.toThrow("line 5: expected atom 3 of 3");
    await expect(read(GRO.replace(" 2\n", " 1\n"))).rejects.toThrow("line 4: expected the box");
    await expect(read(GRO.slice(0, GRO.indexOf("   2.0")))).rejects.toThrow("cut short");
  });
});

describe("XYZ", () => {
  test("is colored by element, with frames as models", async () => {
    const text = "2\n\nO 0 0 1.5D0\n1 1 0 0 0.4\n1\nenergy -3\nC1 5 5 5\n\n";
    const data = await read(text, { by: "model" });
    expect(pointsOf(data)).toEqual([
      ["O", 0, 0, 1.5],
      ["H", 1, 0, 0],
      ["C", 5, 5, 5],
    ]);
    expect([data.ids?.at(1), await xs(text)]).toEqual(["H2", [0, 1]]);
  });

  test("in its extended form gives further columns and a cell", async () => {
    const data = await read(XYZ, { color: "molecule" });
    expect([pointsOf(data)[1], data.cells]).toEqual([
      ["8", 4, 5, 6],
      [{ model: "1", lengths: [10, 11, Infinity], angles: [90, 90, 90] }],
    ]);
  });

  test("has a lattice that points any way, and repeats along the edges that `pbc` names", async () => {
    const under = async (comment: string) => {
      const { cells = [], periodic } = await read(`1\n${comment}\nSi 0 0 0\n`);
      return [periodic, cells[0]?.vectors ?? cells[0]?.lengths];
    };
    expect(await under('Lattice="0 3 3 3 0 3 3 3 0"')).toEqual([
      true,
      [
        [0, 3, 3],
        [3, 0, 3],
        [3, 3, 0],
      ],
    ]);
    expect(await under('Lattice="4 0 0 2 3 0 0 0 0" pbc="T T F"')).toEqual([
      true,
      [
        [4, 0, 0],
        [2, 3, 0],
      ],
    ]);
    expect(await under('Lattice="4 0 0 0 3 0 1 1 9" pbc=[True, True, False]')).toEqual([
      true,
      [4, 3, Infinity],
    ]);
    expect(await under('Lattice="4 0 0 0 3 0 0 0 9" pbc="F F F"')).toEqual([undefined, undefined]);
    await expect(under('Lattice="4 0 0 0 3"')).rejects.toThrow("line 2: the Lattice");
  });

  test("with a wrong count is refused, and a table under a number stays a table", async () => {
    await expect(read("3\n\nO 0 0 0\nH 1 0 0\n")).rejects.toThrow("cut short");
    await expect(read("1\n\nO 0 0 0\nH 1 0 0\n")).rejects.toThrow("line 4: expected the next frame");
    expect((await read("2\nlabel x y z\na 0 0 0\nb 1 0 0\n")).colorColumn).toBe("label");
  });
});

describe("a LAMMPS dump", () => {
  const frame = (step: number, box: string, fields: string, ...atoms: string[]): string =>
    `ITEM: TIMESTEP\n${step}\nITEM: NUMBER OF ATOMS\n${atoms.length}\nITEM: BOX BOUNDS ${box}\nITEM: ATOMS ${fields}\n${atoms.join("\n")}\n`;
  const BOX = "pp pp fs\n-2 8\n0 4e1\n1 3";

  test("is colored by type, with frames as models, and repeats through its periodic walls", async () => {
    const text =
      frame(0, BOX, "id mol type x y z", "7 1 2 1 2 3", "4 1 5 4 5 6") +
      frame(500, BOX, "id mol type xu yu zu", "7 1 2 9 9 9");
    const data = await read(text);
    expect([pointsOf(data), data.ids?.at(1), data.unit, data.periodic]).toEqual([
      [
        ["2", 1, 2, 3],
        ["5", 4, 5, 6],
      ],
      "4",
      undefined,
      true,
    ]);
    expect(data.cells?.map(({ lengths }) => lengths)).toEqual([[10, 40, Infinity]]);
    expect((await read(text, { by: "timestep" })).groups?.labels).toEqual(["0", "500"]);
    expect((await read(`ITEM: UNITS\nmetal\n${text}`)).unit).toBe("Å");
  });

  test.each([
    ["plain", BOX, [3, 10, 3]],
    ["tilted", "xy xz yz pp pp pp\n-4 11 -4\n0 9 1\n2 4 1", [5, 3, 4]],
    ["general", "abc origin pp pp pp\n0 4 0 1\n-8 0 0 1\n1 1 2 1", [0, 4, 3]],
  ])("has coordinates scaled to a %s box", async (_, box, position) => {
    expect([...(await read(frame(0, box, "id type xs ys zs", "1 1 0.5 0.25 1"))).coords]).toEqual(position);
  });

  test("is refused if it is cut short, or is asked for what it does not say", async () => {
    const text = frame(0, BOX, "id type x y z", "1 1 0 0 0", "2 1 1 1 1");
    await expect(read(text.slice(0, -10))).rejects.toThrow("has 1 of 2 atoms");
    await expect(read(text.slice(0, -3))).rejects.toThrow("line 11: expected atom 2 of 2");
    await expect(read(text, { without: ["waters"] })).rejects.toThrow("choose them by type");
  });
});
