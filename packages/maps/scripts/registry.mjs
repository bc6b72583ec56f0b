// Writes src/systems/registry.ts from PROJ's database. It needs pyproj:
//   python scripts/spellings.py | node scripts/registry.mjs
import { writeFileSync } from "node:fs";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const folder = fileURLToPath(new URL("../src/systems/", import.meta.url));
const contents = 'export * from "./definition.ts"; export * from "./digest.ts";';
const [bundle] = buildSync({
  stdin: { contents, resolveDir: folder },
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;
const { fromProjJson, fromWkt, digestOf, plainName, traitsOf } = await import(
  `data:text/javascript,${encodeURIComponent(bundle.text)}`
);
const { versions, systems, aliases, unshifted } = await json(process.stdin);
/** Realizations of WGS 84, ITRF and ETRS89, and China's frame, for which EPSG lists no such step. */
const NEAR = /^(WGS 84|ITRF|ETRS89|ETRF|NAD83|China Geodetic Coordinate System 2000)/;

const meanings = new Map();
for (const [alias, name] of aliases.map((pair) => pair.map(plainName))) {
  meanings.set(alias, new Set(meanings.get(alias)).add(name));
}
const datums = new Map(
  [...meanings].flatMap(([alias, [name, other]]) =>
    other || alias === name || !alias ? [] : [[alias, name]],
  ),
);
const digest = (definition) => digestOf(definition, (name) => datums.get(name) ?? name);

/** From the digest of each spelling to that of its system. Where systems share a spelling, the first has it. */
const spellings = new Map();
const isEpsg = ({ json }) => json.id.authority === "EPSG";
for (const system of systems) {
  const definition = fromProjJson(system.json);
  system.traits = traitsOf(definition);
  system.digest = digest(definition);
  const near =
    definition.radius === 6_378_137 && (unshifted.includes(system.code) || NEAR.test(definition.name));
  if (definition.geographic && near) spellings.set(system.digest, "WGS84");
  else if (isEpsg(system) && !spellings.has(system.digest)) spellings.set(system.digest, system.digest);
}
const groups = new Map();
for (const { code, traits, digest: own, texts } of systems) {
  if (!spellings.has(own)) spellings.set(own, own);
  for (const other of texts.map(fromWkt).map(digest)) {
    if (!spellings.has(other)) spellings.set(other, spellings.get(own));
  }
  // The few numbers that both authorities use are EPSG's.
  if ([...groups.values()].some((codes) => codes.has(code))) continue;
  const key = JSON.stringify(traits).replaceAll(",", ", ");
  groups.set(key, (groups.get(key) ?? new Map()).set(code, spellings.get(own)));
}

const table = (entries) => `" ${[...entries].map(([key, value]) => `${key}=${value} `).join("")}"`;
writeFileSync(
  `${folder}registry.ts`,
  `/*!
 * Made by scripts/registry.mjs from the database of PROJ ${versions["PROJ.VERSION"]} (MIT). It is derived from, and is not, the
 * EPSG Dataset ${versions["EPSG.VERSION"]}, which IOGP owns and gives as is under https://epsg.org/terms-of-use.html, and Esri's
 * projection engine database (Apache-2.0).
 */
import type { Traits } from "./digest.js";

/** The codes of EPSG and Esri by their traits, each with its digest. */
export const CODES: [Traits, string][] = [
${[...groups].map(([traits, codes]) => `  [${traits}, ${table(codes)}],`).join("\n")}
];

/** Other names of datums. */
export const DATUMS: string = ${table(datums)};

/** Other digests of the same systems. */
export const SPELLINGS: string = ${table([...spellings].filter(([from, to]) => from !== to))};
`,
);
