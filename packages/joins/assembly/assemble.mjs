// Compiles this folder into the module that holds its bytes. Run as a program, it writes that module.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

export const TARGET = new URL("../src/vector-bytes.ts", import.meta.url);
const FLAGS = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--importMemory"];

export async function assemble() {
  let bytes;
  const { error, stderr } = await asc.main(
    ["index.ts", "--baseDir", fileURLToPath(new URL(".", import.meta.url)), "-o", "vectors.wasm", ...FLAGS],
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

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(TARGET, await assemble());
