import type { Members } from "../select.js";
import type { Study } from "../study.js";
import { PointSearch } from "./points.js";
import type { Search, Terms } from "./types.js";

/** Gives the maker of each group's search. */
export async function searches(study: Study, terms: Terms): Promise<(members: Members) => Search> {
  if (!study.shapes) return (members) => new PointSearch(study, terms, members);
  const { shapeSearches } = await import("./shapes.js");
  return shapeSearches(study, terms, study.shapes);
}
