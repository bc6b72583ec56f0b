/** For a GIS: a line from one end of each pair to the other, with the CSV's columns as its properties. */
import { OptionError } from "@crcp/engine";
import type { Dataset } from "@crcp/io";
import { printable, warn } from "../terminal.js";
import { flatten, type Writer } from "./result.js";

export function geojsonWriter(data: Dataset): Writer {
  const { axes, geographic, coordinateAxes } = data;
  if (coordinateAxes.length < 2 || axes[0].kind !== "number" || axes[1].kind !== "number") {
    throw new OptionError("--format geojson needs two coordinates that are numbers");
  }
  if (!geographic)
    warn("a GIS takes GeoJSON for longitude and latitude; set the layer's reference system there");
  const { names, cells } = flatten(data);
  let separator = "";
  return {
    start: '{"type":"FeatureCollection","features":[',
    write(result) {
      const { pair } = result;
      const values = cells(result);
      const properties = Object.fromEntries(names.map((name, i) => [name, values[i]]));
      const geometry = pair ? lineOf(pair.a.values as number[], pair.b.values as number[], geographic) : null;
      const text = `${separator}\n${printable(JSON.stringify({ type: "Feature", properties, geometry }))}`;
      separator = ",";
      return text;
    },
    end: "\n]}\n",
  };
}

/** A line over the antimeridian is cut in two, as RFC 7946 asks; uncut, it would be drawn round the world. */
function lineOf([x0, y0]: number[], [x1, y1]: number[], geographic: boolean): object {
  if (!geographic || Math.abs(x1 - x0) <= 180)
    return {
      type: "LineString",
      coordinates: [
        [x0, y0],
        [x1, y1],
      ],
    };
  const edge = Math.sign(x0) * 180;
  const share = (edge - x0) / (x1 + 2 * edge - x0) || 0;
  const y = y0 + share * (y1 - y0);
  return {
    type: "MultiLineString",
    coordinates: [
      [
        [x0, y0],
        [edge, y],
      ],
      [
        [-edge, y],
        [x1, y1],
      ],
    ],
  };
}
