/** Every option also takes the text that would be typed after its flag, so the command and Python pass theirs on. */
import { quantity } from "@crcp/dataset/internal";
import { checkOptions, type OptionSpec, type Schema } from "@crcp/geometry/internal";

/** Each gives nothing for text that it cannot read, which the check then refuses. */
const READERS: Partial<Record<OptionSpec["kind"], (text: string) => unknown>> = {
  number(text) {
    const parsed = quantity(text);
    return parsed?.unit === "" ? parsed.value : undefined;
  },
  count: (text) => (text === "all" ? Infinity : /^\d{1,15}$/.test(text) ? Number(text) : undefined),
  bytes(text) {
    const parsed = quantity(text);
    const power = parsed ? ["", "k", "m", "g", "t"].indexOf(parsed.unit.replace(/b$/, "")) : -1;
    return parsed && power >= 0 ? Math.floor(parsed.value * 1000 ** power) : undefined;
  },
  list: (text) => text.split(",").map((item) => item.trim()),
};

/** The options with such text read, and checked. */
export function readOptions<Options extends object>(options: Options, schema: Schema, what: string): Options {
  const read = ([name, value]: [string, unknown]): [string, unknown] => {
    const spec = Object.hasOwn(schema, name) ? schema[name] : undefined;
    const reader = spec && READERS[spec.kind];
    if (!reader) return [name, value];
    const readOne = (item: unknown): unknown => (typeof item === "string" ? (reader(item) ?? item) : item);
    return [name, spec.repeat && Array.isArray(value) ? value.map(readOne) : readOne(value)];
  };
  const isRecord = typeof options === "object" && options !== null && !Array.isArray(options);
  const values = isRecord ? (Object.fromEntries(Object.entries(options).map(read)) as Options) : options;
  checkOptions(values, schema, what);
  return values;
}
