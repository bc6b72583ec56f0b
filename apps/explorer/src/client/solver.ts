/**
 * Keeps the answers in step with the state. A worker has one request at a time, and the next is always for the
 * latest state, so a slow query skips frames and never builds a queue. The table of colors has a worker of its own,
 * so that the pair never waits for it.
 */
import type { PageInput } from "../types.js";
import type { Pairs, Reply, Service } from "../worker/protocol.js";
import type { Model } from "./model.js";
import type { Place } from "./question.js";
import type { Outcome } from "./state.js";

/** An answer that is this far behind the state is taken away. */
const PATIENCE_MILLISECONDS = 300;
/** The table waits until the region has been still for this long. */
const STILL_MILLISECONDS = 150;

type Request<Name extends keyof Service> = Parameters<Service[Name]>[0];
type Value<Name extends keyof Service> = ReturnType<Service[Name]>;

/** A worker, with the scene and the place that it was last given. */
class Searcher {
  private readonly worker: Worker;
  private scene: PageInput | undefined;
  private place: Place | undefined;

  constructor(
    url: string,
    private readonly lazy: boolean,
    private readonly onBuilt?: (scene: PageInput, milliseconds: number) => void,
  ) {
    this.worker = new Worker(url);
  }

  async answer<To, Name extends keyof Service>(
    to: To,
    place: Place,
    name: Name,
    request: Request<Name>,
  ): Promise<Outcome<To, Value<Name>>> {
    const { coords, colors, labels, axes, metric, epsilon = 0 } = place.scene;
    try {
      if (place.scene !== this.scene) {
        const points = { coords, colors, axes, metric };
        const milliseconds = await this.ask("build", {
          points,
          colorCount: labels.length,
          epsilon,
          lazy: this.lazy,
        });
        this.scene = place.scene;
        this.onBuilt?.(place.scene, milliseconds);
      }
      if (place !== this.place) await this.ask("enter", place.regions);
      this.place = place;
      return { to, value: await this.ask(name, request) };
    } catch (error) {
      return { to, error: (error as Error).message };
    }
  }

  close(): void {
    this.worker.terminate();
  }

  private ask<Name extends keyof Service>(name: Name, request: Request<Name>): Promise<Value<Name>> {
    return new Promise((resolve, reject) => {
      this.worker.onmessage = ({ data }: MessageEvent<Reply>): void =>
        "error" in data ? reject(new Error(data.error)) : resolve(data.value as Value<Name>);
      this.worker.onerror = ({ message }): void =>
        reject(new Error(message ?? "The worker could not start."));
      this.worker.postMessage([name, request]);
    });
  }
}

/** Gives a function that takes steps, one at a time, for as long as `behind` holds. */
function catchingUp(behind: () => boolean, step: () => Promise<void>): () => Promise<void> {
  let running = false;
  return async () => {
    if (running) return;
    running = true;
    while (behind()) await step();
    running = false;
  };
}

function followPairs(model: Model, url: string): void {
  const searcher = new Searcher(url, false, (scene, milliseconds) =>
    model.update({ built: { scene, milliseconds } }),
  );
  const behind = (): boolean => {
    const { closest, topTen } = model.state;
    return (
      model.place.problems.length === 0 && (closest?.to !== model.question || topTen?.to !== model.question)
    );
  };
  const catchUp = catchingUp(behind, async () => {
    const { question } = model;
    const { place, between } = question;
    // The list costs more than the pair, so it waits until the pair has caught up.
    const name = model.state.closest?.to === question ? "topTen" : "closest";
    const start = performance.now();
    const outcome = await searcher.answer(question, place, name, between);
    const recent = place.scene === model.scene && performance.now() - start < PATIENCE_MILLISECONDS;
    if (question === model.question || recent) model.update({ [name]: outcome });
  });
  model.watch(
    () => [model.question],
    () => queueMicrotask(catchUp),
  );
}

function dropLateAnswers(model: Model): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  model.watch(
    ({ closest }) => [closest, closest?.to === model.question],
    () => {
      const { closest } = model.state;
      clearTimeout(timer);
      if (!closest || closest.to === model.question) return;
      timer = setTimeout(
        () => model.update({ closest: undefined, topTen: undefined }),
        PATIENCE_MILLISECONDS,
      );
    },
  );
}

function followTable(model: Model, url: string): void {
  const searcher = new Searcher(url, true);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const behind = (): boolean =>
    !timer && model.place.problems.length === 0 && model.state.table?.to !== model.place;
  const catchUp = catchingUp(behind, async () => {
    const { place } = model;
    const table = await searcher.answer(place, place, "table", undefined);
    if (place === model.place) model.update({ table });
  });
  model.watch(
    () => [model.place],
    () => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        timer = undefined;
        void catchUp();
      }, STILL_MILLISECONDS);
    },
  );
}

/** The table of all colors can take long, so it gets a worker of its own. */
async function everyColor(url: string, place: Place): Promise<Pairs> {
  const searcher = new Searcher(url, true);
  const { value, error } = await searcher.answer(place, place, "everyColor", undefined);
  searcher.close();
  if (!value) throw new Error(error);
  return value;
}

/** Gives a way to ask for the closest pair of each two colors. */
export function attachSolver(model: Model, workerSource: string): (place: Place) => Promise<Pairs> {
  const url = URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  followPairs(model, url);
  followTable(model, url);
  dropLateAnswers(model);
  return (place) => everyColor(url, place);
}
