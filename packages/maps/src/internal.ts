export { emptyGeoJson, geoJsonTable, isFeature, propertiesOf } from "./formats/geojson.js";
export type { RegionOptions, Regions } from "./regions/types.js";
export type { Geometry } from "./shapes/geometry.js";
export { parseCrs } from "./systems/parse.js";
