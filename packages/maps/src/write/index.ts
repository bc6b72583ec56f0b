export { withGeoMetadata } from "./geo-metadata.js";
export { encodeGeoJson } from "./geojson.js";
export { type Encoding, givenBack } from "./given-back.js";
