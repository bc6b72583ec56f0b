/**
 * Runs the peers that are programs of their own, in `peers/`. Each reads one line of JSON and then raw
 * arrays from standard input, and writes JSON. One that cannot run here is skipped, with a message.
 */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { CrcpError } from "@crcp/geometry";
import { inApp } from "../paths.js";
import { type Settings, skip } from "../suite.js";

// These two pin OpenBLAS to a processor that it may not be running on.
const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
/** Peers get one thread, as the index does. */
export const PEER_ENV = { ...inherited, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

const MODULES = {
  SciPy: ["scipy"],
  "pandas + SciPy": ["pandas", "scipy"],
  "polars + SciPy": ["polars", "pyarrow", "scipy"],
  "polars + Shapely": ["polars", "scipy", "shapely"],
  "crcp for Python": ["pandas", "pyarrow", "scipy"],
  Dask: ["distributed", "pandas", "pyarrow", "scipy"],
  pykdtree: ["pykdtree"],
  Shapely: ["shapely"],
  "GeoPandas + SciPy": ["geopandas", "scipy"],
  MDAnalysis: ["MDAnalysis"],
};
export type PythonPeer = keyof typeof MODULES;

const interpreters = new Map<PythonPeer, string | undefined>();

/** The first interpreter that can import the peer's modules. */
export function pythonFor(peer: PythonPeer, { python }: Pick<Settings, "python">): string | undefined {
  if (interpreters.has(peer)) return interpreters.get(peer);
  const modules = MODULES[peer];
  const found = [python ?? [], "python3", "/usr/bin/python3"]
    .flat()
    .find((program) => spawnSync(program, ["-c", `import ${modules}`], { env: PEER_ENV }).status === 0);
  interpreters.set(peer, found);
  return found ?? skip(peer, `no python3 can import ${modules.join(" and ")}`);
}

export function nanoflannProgram({ out }: Pick<Settings, "out">): string | undefined {
  const [source, program] = [inApp("peers/nanoflann.cpp"), join(out, "nanoflann")];
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs) return program;
  mkdirSync(out, { recursive: true });
  const { status } = spawnSync("c++", ["-std=c++17", "-O3", "-march=native", source, "-o", program]);
  return status === 0 ? program : skip("nanoflann", "c++ or nanoflann.hpp is missing");
}

/** Gives nothing if the program was stopped at the limit, in seconds. */
export function runProgram<Output>(
  [program, ...argv]: string[],
  header: unknown,
  arrays: ArrayBufferView[],
  limit: number,
): Output | undefined {
  const input = Buffer.concat([
    Buffer.from(`${JSON.stringify(header)}\n`),
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ]);
  const timeout = Math.ceil(1000 * limit);
  const child = spawnSync(program, argv, { env: PEER_ENV, input, timeout, maxBuffer: 2 ** 28 });
  if ((child.error as NodeJS.ErrnoException | undefined)?.code === "ETIMEDOUT") return undefined;
  if (child.status !== 0)
    throw new CrcpError(`${[program, ...argv].join(" ")} failed: ${child.stderr || child.error}`);
  return JSON.parse(child.stdout.toString());
}
