/** The explorer page of the towns, and the table that its command reads. */
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { CITIES_CREDIT, type City } from "@crcp/bench";
import { renderPage } from "@crcp/explorer";
import { boxOf, EUROPE, inDegrees, pointsOf } from "./towns.js";

const FOLDER = "out";

function save(name: string, content: string): string {
  const path = join(FOLDER, name);
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${path}.tmp`, content);
  renameSync(`${path}.tmp`, path);
  return path;
}

/** Gives the page's full path. */
export function writePage(towns: readonly City[]): string {
  const labels = [...new Set(towns.map(({ country }) => country))];
  const table = save("towns.json", JSON.stringify(towns));
  const page = renderPage({
    title: "The closest towns of different countries",
    credit: CITIES_CREDIT,
    axes: [{ name: "longitude" }, { name: "latitude" }],
    coords: Float64Array.from(pointsOf(towns, inDegrees).coords),
    colors: towns.map(({ country }) => labels.indexOf(country)),
    labels,
    ids: towns.map(({ name }) => name),
    metric: { base: "geo" },
    box: boxOf(EUROPE, inDegrees),
    command: {
      words: ["npm", "run", "-s", "crcp", "--", "query", table, "--color", "country", "--id", "name"],
    },
  });
  return resolve(save("towns.html", page));
}
