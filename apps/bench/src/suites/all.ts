import type { Suite } from "../suite.js";
import { exact, real } from "./boxes.js";
import { files } from "./files.js";
import { hard } from "./hard.js";
import { norms, periodicCells } from "./norms.js";
import { prepared, structures } from "./paper.js";
import { places } from "./places.js";
import { dask, python } from "./python.js";
import { questions, ranges } from "./questions.js";
import { scaling } from "./scaling.js";
import { scans } from "./scans.js";
import { shapes } from "./shapes.js";
import { studies } from "./studies.js";
import { tables } from "./tables.js";
import { threads } from "./threads.js";
import { tracks } from "./tracks.js";
import { whole } from "./whole.js";

/** What the manual quotes comes first. */
export const SUITES: Suite[] = [
  ...[
    whole,
    python,
    real,
    exact,
    hard,
    questions,
    ranges,
    tables,
    prepared,
    scans,
    periodicCells,
    files,
    tracks,
    shapes,
    places,
    studies,
    scaling,
  ],
  ...[structures, norms, threads, dask],
];
