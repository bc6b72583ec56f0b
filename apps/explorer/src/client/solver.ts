/**
 * Keeps the answers in step with the model. One request is in the worker at a time and the next is always
 * for the latest box, so a slow query skips frames and never builds a queue.
 */
import type { MetricChoice } from "../types.js";
import type { Reply, Service } from "../worker/protocol.js";
import * as answers from "./answers.js";
import { type Model, QUERY_TOPICS } from "./model.js";

export class Solver {
  private readonly worker: Worker;
  private builtFor: MetricChoice | undefined;
  private stale = false;
  private running = false;

  constructor(
    private readonly model: Model,
    workerSource: string,
  ) {
    this.worker = new Worker(URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" })));
  }

  start(): void {
    this.model.watch(QUERY_TOPICS, () => {
      this.stale = true;
      if (!this.running) void this.catchUp();
    });
  }

  private async catchUp(): Promise<void> {
    this.running = true;
    answers.setBusy(true);
    while (this.stale) {
      this.stale = false;
      await this.answer().catch((error: Error) => answers.showError(this.model, error.message));
    }
    answers.setBusy(false);
    this.running = false;
  }

  private async answer(): Promise<void> {
    const { model } = this;
    const { coords, colors, axes, metric, epsilon = 0 } = model.scene;
    if (metric !== this.builtFor) {
      answers.showBuilding(model);
      answers.showBuilt(
        model,
        await this.ask("build", { coords, colors, dims: axes.length, metric, epsilon }),
      );
      this.builtFor = metric;
      if (this.stale) return;
    }
    const closest = await this.ask("closest", model.query);
    if (metric !== model.scene.metric) return;
    answers.showClosest(model, closest);
    // The list costs more than the pair, so it waits until the pair has caught up with the box.
    if (this.stale) return;
    const pairs = await this.ask("topTen", model.query);
    if (metric === model.scene.metric) answers.showTopTen(model, pairs);
  }

  private ask<Name extends keyof Service>(
    name: Name,
    request: Parameters<Service[Name]>[0],
  ): Promise<ReturnType<Service[Name]>> {
    return new Promise((resolve, reject) => {
      this.worker.onmessage = ({ data }: MessageEvent<Reply>): void =>
        "error" in data ? reject(new Error(data.error)) : resolve(data.value as ReturnType<Service[Name]>);
      this.worker.onerror = ({ message }): void =>
        reject(new Error(message ?? "The worker could not start."));
      this.worker.postMessage([name, request]);
    });
  }
}
