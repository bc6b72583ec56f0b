/** Web Mercator (EPSG:3857) projects latitudes as if the Earth were a sphere of this radius. */
const RADIUS = 6_378_137;
const DEGREES = 180 / Math.PI;

/** The longitude and the latitude of a position in Web Mercator. */
export function fromWebMercator(x: number, y: number): [longitude: number, latitude: number] {
  return [(x / RADIUS) * DEGREES, Math.atan(Math.sinh(y / RADIUS)) * DEGREES];
}

/** The other way. The poles, which are infinitely far, come to lie far beyond the edge of the map. */
export function toWebMercator(longitude: number, latitude: number): [x: number, y: number] {
  const clamped = Math.max(-90, Math.min(90, latitude));
  return [(longitude / DEGREES) * RADIUS, Math.asinh(Math.tan(clamped / DEGREES)) * RADIUS];
}
