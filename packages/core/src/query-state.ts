import { UnsupportedError } from "@crcp/geometry";
import { Region } from "@crcp/geometry/internal";
import { ClosestPair } from "./collector.js";
import type { Context } from "./context.js";
import { ShortestPairs } from "./shortest-pairs.js";

/** What a query writes to. It is apart from the parts, which are only read, and is reused so that queries allocate nothing. */
export class QueryState {
  readonly region: Region;
  readonly closest: ClosestPair;
  readonly shortest: ShortestPairs;
  private running = false;

  constructor({ points: { kernel }, epsilon }: Context) {
    this.region = new Region(kernel);
    this.closest = new ClosestPair(kernel, epsilon);
    this.shortest = new ShortestPairs(kernel);
  }

  /** Claims the state for one call. `leave` must follow in a `finally`. */
  enter(): void {
    if (this.running) {
      throw new UnsupportedError(
        "an index cannot be used from inside its own query, as by a custom norm, range or selection; give that code an index of its own",
      );
    }
    this.running = true;
  }

  leave(): void {
    this.running = false;
  }

  /** Runs a call that is not worth inlining `enter` and `leave` for. */
  during<Result>(call: () => Result): Result {
    this.enter();
    try {
      return call();
    } finally {
      this.leave();
    }
  }
}
