export { withGeoMetadata } from "./geo-metadata.js";
export { encodeGeoJson, type Features } from "./geojson.js";
export { type Encoding, type GivenBack, givenBack } from "./given-back.js";
