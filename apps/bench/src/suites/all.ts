import type { Suite } from "../goals.js";
import { boxSize, exact, hard, prepared } from "./auto.js";
import { files } from "./files.js";
import { planar, structures } from "./paper.js";
import { norms, scaling } from "./scale.js";
import { threads } from "./threads.js";

export const SUITES: Suite[] = [
  exact,
  prepared,
  boxSize,
  planar,
  structures,
  hard,
  scaling,
  norms,
  threads,
  files,
];
