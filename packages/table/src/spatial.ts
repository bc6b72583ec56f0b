/** What a table says of its geometries and their reference system. */
import type { Message } from "@crcp/geometry/internal";
import type { ReferenceSystem } from "./reference-system.js";

/** What a file says is a geometry. Its coordinates are checked where they are used. */
export interface Geometry {
  type: string;
  coordinates?: unknown;
  geometries?: unknown;
  /** As in the GeoJSON of 2008, where PostGIS puts it on each geometry. */
  crs?: unknown;
}

/** How the coordinates of a file's geometries are taken. */
export interface System {
  crs?: ReferenceSystem;
  geographic: boolean;
  /** Whether the file states no system, so that this one is inferred. */
  inferred: boolean;
  /** What to tell a user who has not chosen a metric. */
  notice?: string | Message;
  /** The unit of flat coordinates that have no system. */
  unit?: string;
}
