export { indexTracks, type TrackIndex } from "./track-index.js";
export type {
  Approach,
  ApproachOptions,
  Association,
  Conflict,
  Encounter,
  EncounterOptions,
  Position,
  TrackOptions,
} from "./types.js";
