// Compiles a folder of AssemblyScript into the module that holds its bytes. Run as a program in a package, it writes
// that package's module.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

export const TARGET = new URL("../src/vector-bytes.ts", import.meta.url);
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory"];

export async function assemble(folder = fileURLToPath(new URL(".", import.meta.url))) {
  let bytes;
  const { error, stderr } = await asc.main(
    ["index.ts", "--baseDir", folder, "-o", "vectors.wasm", ...FLAGS],
    {
      writeFile(_, contents) {
        bytes = contents;
      },
    },
  );
  if (error) throw new Error(`${error.message}\n${stderr}`);
  const lines = Buffer.from(bytes)
    .toString("base64")
    .match(/.{1,100}/g);
  return [
    "/** The WebAssembly of the folder `assembly`, in base 64. `pnpm assemble` writes this file. */",
    "export const VECTOR_BYTES: string = `",
    ...lines,
    "`;\n",
  ].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync("src/vector-bytes.ts", await assemble("assembly"));
