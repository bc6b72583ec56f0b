/** Checks the options of an index. */
import type { AnchoredOptions } from "@crcp/anchored";
import { asAnchoredMethod } from "@crcp/anchored/internal";
import { defineStructure } from "@crcp/core";
import { asCoresetMethod } from "@crcp/coreset/internal";
import { OptionError } from "@crcp/geometry";
import { msg, option, show } from "@crcp/geometry/internal";
import { type Definition, definitionOf, type StructureName, structureNames } from "./structures.js";
import type { CreateIndexOptions } from "./types.js";

export interface Settings extends AnchoredOptions {
  readonly structure: string;
  /** Everything but `"auto"` has one. */
  readonly definition?: Definition;
  readonly lazy: boolean;
}

const ANCHORED = ["rectangle", "rectangle-quadrants", "dominance"];

export function settingsOf({
  structure = "auto",
  anchoredMethod,
  coresetMethod,
  lazy = false,
}: CreateIndexOptions<string> = {}): Settings {
  const definition =
    typeof structure === "object" && structure !== null ? outside(structure) : definitionOf(structure);
  if (!definition && structure !== "auto") {
    throw new OptionError(
      msg`${option("structure")} must be one of ${structureNames.join(", ")}, but is ${show(structure)}`,
    );
  }
  const methods = {
    anchoredMethod: asAnchoredMethod(anchoredMethod),
    coresetMethod: asCoresetMethod(coresetMethod),
  };
  return {
    structure: definition?.name ?? "auto",
    definition,
    ...methods,
    lazy,
  };
}

/** Refuses a method that the structure would not use. The slow ones, which are for study, need a named structure. */
export function requireUse(settings: Settings): Settings {
  const { structure, anchoredMethod, coresetMethod } = settings;
  if (!structureNames.includes(structure as StructureName)) return settings;
  const isAnchored = ANCHORED.includes(structure) || (structure === "auto" && anchoredMethod !== "sectors");
  if (anchoredMethod !== "walk" && !isAnchored)
    throw new OptionError(
      msg`this ${option("anchoredMethod")} needs a named structure: ${ANCHORED.join(", ")}`,
    );
  if (coresetMethod === "wspd" && ["auto", "adaptive", "brute-force"].includes(structure))
    throw new OptionError(msg`${option("coresetMethod", "wspd")} needs a named structure of the paper`);
  return settings;
}

function outside(definition: Definition): Definition {
  if (!structureNames.includes(definition.name as StructureName)) return defineStructure(definition);
  throw new OptionError(`the name ${show(definition.name)} belongs to one of crcp's own structures`);
}
