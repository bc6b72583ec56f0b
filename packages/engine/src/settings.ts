/** Checks the options of an index. */
import type { AnchoredOptions } from "@crcp/anchored";
import { asAnchoredMethod } from "@crcp/anchored/internal";
import { defineStructure } from "@crcp/core";
import { asCoresetMethod } from "@crcp/coreset/internal";
import { OptionError } from "@crcp/geometry";
import { show } from "@crcp/geometry/internal";
import { type Definition, definitionOf, type StructureName, structureNames } from "./structures.js";
import type { CreateIndexOptions } from "./types.js";

export interface Settings extends AnchoredOptions {
  readonly structure: string;
  /** Everything but `"auto"` has one. */
  readonly definition?: Definition;
  readonly lazy: boolean;
}

export function settingsOf({
  structure = "auto",
  anchoredMethod,
  coresetMethod,
  lazy = false,
}: CreateIndexOptions<string> = {}): Settings {
  const definition =
    typeof structure === "object" && structure !== null ? outside(structure) : definitionOf(structure);
  if (!definition && structure !== "auto") {
    throw new OptionError(`structure must be one of ${structureNames.join(", ")}, but is ${show(structure)}`);
  }
  if (structure === "auto" && anchoredMethod === "sectors") {
    throw new OptionError('anchoredMethod "sectors" is for study, and needs a named structure');
  }
  if (structure === "auto" && coresetMethod === "wspd") {
    throw new OptionError('coresetMethod "wspd" is for study, and needs a named structure');
  }
  return {
    structure: definition?.name ?? "auto",
    definition,
    anchoredMethod: asAnchoredMethod(anchoredMethod),
    coresetMethod: asCoresetMethod(coresetMethod),
    lazy,
  };
}

function outside(definition: Definition): Definition {
  if (!structureNames.includes(definition.name as StructureName)) return defineStructure(definition);
  throw new OptionError(`the name ${show(definition.name)} belongs to one of crcp's own structures`);
}
