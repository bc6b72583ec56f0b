/** A short text that is the same for one definition as EPSG, GDAL and Esri spell it. */
import type { Definition } from "./definition.js";

/** What a parameter of a projection is, whatever it is called. */
const ROLES = Object.entries({
  x: /easting/,
  y: /northing/,
  scale: /^scale/,
  parallel: /^(latitudeof(1st|2nd)?)?standardparallel/,
  longitude: /^longitudeof(natural|false|projection)?(origin|cent)|^centralmeridian/,
  latitude: /^latitudeof(natural|false|projection)?(origin|cent)|^centralparallel/,
  azimuth: /^azimuth/,
});
const METHODS = Object.entries({
  transversemercator: /^gausskruger$/,
  lambertconformalconic: /^lambert(conformalconic|conicconformal)([12]sp)?$/,
  albers: /^albers(conic)?equalarea$/,
  obliquestereographic: /^doublestereographic$/,
  cassini: /^cassinisoldner$/,
  polyconic: /^americanpolyconic$/,
});

export function plainName(name: string): string {
  return name.toLowerCase().replace(/^d_| ensemble$|[^a-z\d+]/g, "");
}

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** @param usualDatum Gives the one name of a datum for any of its plain names. */
export function digestOf(system: Definition, usualDatum: (name: string) => string): string {
  const method = plainName(system.method);
  const parameters = system.parameters.flatMap(([given, exact]) => {
    const name = plainName(given);
    const role = ROLES.find(([, names]) => names.test(name))?.[0] ?? name;
    const value = rounded(exact, role === "x" || role === "y" ? 2 : 8);
    // Writers differ in which defaults they spell out.
    return value === (role === "scale" ? 1 : 0) ? [] : [`${role} ${value}`];
  });
  const [first, second] = system.directions;
  return hash(
    [
      /^(unknown|notspecified|unnamed)/.test(plainName(system.datum))
        ? ""
        : usualDatum(plainName(system.datum)),
      rounded(system.radius ?? 0, 1),
      rounded(system.inverseFlattening ?? 0, 4),
      rounded(system.primeMeridian, 6),
      METHODS.find(([, names]) => names.test(method))?.[0] ?? method,
      ...[...new Set(parameters)].sort(),
      system.geographic ? "angles" : system.unit?.toPrecision(8),
      // At a pole both axes point south, or both north, and neither is reversed.
      first === second ? [] : system.directions.filter((to) => to === "south" || to === "west").sort(),
    ].join(),
  );
}

/** FNV-1a. */
function hash(text: string): string {
  let sum = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) sum = Math.imul(sum ^ text.charCodeAt(i), 0x01000193);
  return (sum >>> 0).toString(36);
}

/** Whether its ellipsoid, if it gives one, is about the Earth's. */
export function isOnEarth({ radius = 6_371_000 }: Definition): boolean {
  return Math.abs(radius - 6_371_000) < 20_000;
}

/** All that is needed of a system, besides its name and its digest. */
export type Traits = [
  kind: "degrees" | "web-mercator" | "other",
  unit: number | null,
  northFirst: boolean,
  geocentric?: true,
];

export function traitsOf(system: Definition): Traits {
  const { geographic, unit, method, radius, inverseFlattening, directions, parameters } = system;
  const northFirst = /north|south/.test(directions[0]) && /east|west/.test(directions[1]);
  const size = unit ? Number(unit.toPrecision(12)) : null;
  if (geographic) {
    // Writers round the radians in a degree or a grad to few digits.
    const angle = Number((unit ?? 1).toPrecision(6));
    return isOnEarth(system) ? ["degrees", angle, northFirst] : ["other", null, northFirst];
  }
  if (system.geocentric) return ["other", size, false, true];
  const named = /(pseudo|web|google.*)[ _-]mercator|popular visual/i.test(system.name);
  if (named && !radius) return ["web-mercator", 1, northFirst];
  const spherical =
    /pseudo.mercator|mercator.auxiliary|popular.visual|proj=merc .*\+b=6378137/i.test(method) ||
    (/^mercator/i.test(method) && (!inverseFlattening || named));
  const centered = parameters.every(([name, value]) => value === (/scale/i.test(name) ? 1 : 0));
  return [
    spherical && centered && radius === 6_378_137 && size === 1 ? "web-mercator" : "other",
    size,
    northFirst,
  ];
}
