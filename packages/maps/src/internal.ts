export { describedColumns, type GeoColumn, parquetShapes, shapesOf } from "./formats/geo-metadata.js";
export { emptyGeoJson, geoJsonTable, isFeature, propertiesOf } from "./formats/geojson.js";
export type { RegionOptions, Regions } from "./regions/types.js";
export { checkSameSystem } from "./shapes/crs.js";
export type { Geometry } from "./shapes/geometry.js";
