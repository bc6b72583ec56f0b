/** Each format is loaded when a file needs it, which keeps start-up short. */
export const loadBoxes = () => import("./regions/boxes.js");
export const loadFindColumn = () => import("./shapes/find-column.js");
export const loadGeoMetadata = () => import("./formats/geo-metadata.js");
export const loadGeopackage = () => import("./formats/geopackage.js");
export const loadGpx = () => import("./formats/gpx.js");
export const loadLayers = () => import("./formats/layers.js");
export const loadPoints = () => import("./shapes/points.js");
export const loadPolygons = () => import("./regions/polygons.js");
export const loadShapefile = () => import("./formats/shapefile.js");
export const loadShp = () => import("./formats/shp.js");
export const loadWktFile = () => import("./formats/wkt-file.js");
export const loadFlatGeobuf = () => import("./formats/flatgeobuf.js");
export const loadKml = () => import("./formats/kml.js");
export const loadWriter = () => import("./write/index.js");
