/**
 * An HDF5 file, read on a thread of its own. A damaged file can make the library abort or loop forever, and
 * then only that thread is lost.
 */
import { type MessagePort, Worker } from "node:worker_threads";
import type { TypedArray } from "@uwdata/flechette";
import type * as H5 from "h5wasm/node";

export interface Group {
  kind: "group";
  attrs: Record<string, unknown>;
  children: Map<string, Entity>;
}

export interface Dataset {
  kind: "dataset";
  path: string;
  shape: number[];
  /** HDF5's class of its type, and the bytes of a value. */
  type: number;
  size: number;
  signed: boolean;
  filters: { id: number; name: string }[];
}

export type Entity = Group | Dataset;
export type Ranges = [start: number, end: number][];

type Request = { file: string; roots: string[] } | { path: string; ranges: Ranges };
/** An empty reply shows that the work goes on. */
type Reply = { value?: unknown; error?: string };

/** The library gets this long for one step. Ticks are counted, so that a suspended process loses no time. */
const [TICK, TICKS] = [100, 100];

/** Runs on the thread, from its source text, so it may use nothing from outside itself. */
function serve(h5: typeof H5, port: MessagePort): void {
  let file: H5.File;
  port.on("message", (request: Request) => {
    try {
      if ("path" in request) {
        port.postMessage({ value: (file.get(request.path) as H5.Dataset).slice(request.ranges) });
        return;
      }
      h5.Module.activate_throwing_error_handler();
      file = new h5.File(request.file, "r");
      const root: Group = { kind: "group", attrs: {}, children: new Map() };
      const open: [H5.Group, Group, number][] = [[file, root, 0]];
      for (const [group, described, depth] of open) {
        for (const key of group.keys()) {
          // Links to other files are neither datasets nor groups, and are not followed.
          const child = depth > 0 || request.roots.includes(key) ? group.get(key) : undefined;
          port.postMessage({});
          if (child instanceof h5.Dataset) {
            const { path, filters, metadata } = child;
            const { shape, type, size, signed } = metadata;
            described.children.set(key, {
              kind: "dataset",
              path,
              shape: shape ?? [],
              type,
              size,
              signed,
              filters,
            });
          } else if (child instanceof h5.Group && depth < 5) {
            const attrs = Object.entries(child.attrs).map(([name, { shape, value }]) => [
              name,
              shape?.[0] === 0 ? [] : value,
            ]);
            const inner: Group = { kind: "group", attrs: Object.fromEntries(attrs), children: new Map() };
            described.children.set(key, inner);
            open.push([child, inner, depth + 1]);
          }
        }
      }
      port.postMessage({ value: root });
    } catch (error) {
      port.postMessage({ error: String((error as Error)?.message ?? "the library failed") });
    }
  });
  port.postMessage({ value: "ready" });
}

export class Hdf5 {
  private readonly worker: Worker;
  private fail: ((error: Error) => void) | undefined;

  constructor() {
    const source = `Promise.all([import(${JSON.stringify(import.meta.resolve("h5wasm/node"))}), import("node:worker_threads")])
      .then(async ([h5, { parentPort }]) => { await h5.ready; (${serve})(h5, parentPort); })`;
    // What the library prints is not for users.
    this.worker = new Worker(source, { eval: true, execArgv: [], stdout: true, stderr: true });
    this.worker.on("error", (error) => this.fail?.(error));
  }

  /** Opens the file, and describes all that lies under some of its top-level names. */
  async open(file: string, roots: string[]): Promise<Group> {
    await this.reply(Infinity);
    this.worker.postMessage({ file, roots });
    return (await this.reply(TICKS)) as Group;
  }

  async slice({ path }: Dataset, ranges: Ranges): Promise<TypedArray | string[]> {
    this.worker.postMessage({ path, ranges });
    return (await this.reply(TICKS)) as TypedArray | string[];
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private reply(most: number): Promise<unknown> {
    let timer: NodeJS.Timeout;
    return new Promise((resolve, reject) => {
      let ticks = 0;
      timer = setInterval(() => ++ticks > most && reject(new Error("reading it makes no progress")), TICK);
      this.fail = reject;
      this.worker.on("message", (reply: Reply) => {
        ticks = 0;
        if ("value" in reply) resolve(reply.value);
        if (reply.error === undefined) return;
        // HDF5 reports a whole stack of calls, of which the innermost names the cause.
        const cause = [...reply.error.matchAll(/#\d+: .*?\(\): (.*)/g)].at(-1)?.[1];
        reject(new Error(cause ?? reply.error.replace(/^Aborted.*/s, "the library gave up")));
      });
    }).finally(() => {
      clearInterval(timer);
      this.worker.removeAllListeners("message");
    });
  }
}
