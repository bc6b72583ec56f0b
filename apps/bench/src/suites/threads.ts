/** Two worker threads against the calling thread alone, on the rectangle structure. */
import { createIndex } from "@crcp/engine";
import { closestPairBatchAsync, prepareAsync } from "@crcp/engine/threads";
import { createWorkload, queryBoxes } from "@crcp/testing";
import { now } from "../clock.js";
import { flatten } from "../dataset.js";
import { count, duration } from "../format.js";
import { type Row, rowOf, type Suite } from "../goals.js";
import { Referee } from "../referee.js";

const EPSILON = 0.1;

/** The quickest of three runs. */
async function timed<Result>(work: () => Result): Promise<{ result: Awaited<Result>; seconds: number }> {
  for (let run = 1, seconds = Infinity; ; run++) {
    const start = now();
    const result = await work();
    seconds = Math.min(seconds, now() - start);
    if (run === 3) return { result, seconds };
  }
}

function speedUp(what: string, one: { seconds: number }, two: { seconds: number }): Row {
  const note = `${duration(one.seconds)} on one, ${duration(two.seconds)} on two`;
  return rowOf({ what, unit: "×", atLeast: 1.6 }, { value: one.seconds / two.seconds }, note);
}

export const threads: Suite = {
  name: "threads",
  title: "Two threads against one: `rectangle` on `uniform`, ε = 0.1",
  async rows(size) {
    const points = createWorkload("uniform", size);
    const boxes = queryBoxes(points, "medium", Math.ceil(size / 2));
    const create = (): ReturnType<typeof createIndex> =>
      createIndex(points, { structure: "rectangle", epsilon: EPSILON });

    const oneBuild = await timed(() => {
      const index = create();
      index.prepare(boxes[0]);
      return index;
    });
    const twoBuild = await timed(async () => {
      const index = create();
      await prepareAsync(index, [boxes[0]], { threads: 2 });
      return index;
    });
    const rows = [speedUp("build", oneBuild, twoBuild)];

    const referee = new Referee(points, points.metric);
    for (const asked of [boxes.slice(0, Math.ceil(size / 10)), boxes]) {
      const batch = flatten(asked);
      const one = await timed(() => oneBuild.result.closestPairBatch(batch));
      const two = await timed(() => closestPairBatchAsync(twoBuild.result, batch, { threads: 2 }));
      for (const { a, b, distance } of [one.result, two.result]) {
        for (const [i, box] of asked.entries()) {
          referee.check(box, a[i] < 0 ? undefined : { a: a[i], b: b[i], distance: distance[i] }, EPSILON);
        }
      }
      rows.push(speedUp(`a batch of ${count(asked.length)} medium boxes`, one, two));
    }
    return rows;
  },
};
