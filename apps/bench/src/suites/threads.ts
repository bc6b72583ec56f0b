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

async function timed<Result>(work: () => Result): Promise<{ result: Awaited<Result>; seconds: number }> {
  const start = now();
  const result = await work();
  return { result, seconds: now() - start };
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
    const boxes = queryBoxes(points, "medium", Math.ceil(size / 10));
    const batch = flatten(boxes);
    const create = (): ReturnType<typeof createIndex> =>
      createIndex(points, { structure: "rectangle", epsilon: EPSILON });

    const oneBuild = await timed(() => {
      const index = create();
      index.prepare(boxes[0]);
      return index;
    });
    const oneBatch = await timed(() => oneBuild.result.closestPairBatch(batch));
    const twoBuild = await timed(async () => {
      const index = create();
      await prepareAsync(index, [boxes[0]], { threads: 2 });
      return index;
    });
    const twoBatch = await timed(() => closestPairBatchAsync(twoBuild.result, batch, { threads: 2 }));

    const referee = new Referee(points, points.metric);
    for (const { a, b, distance } of [oneBatch.result, twoBatch.result]) {
      for (const [i, box] of boxes.entries()) {
        referee.check(box, a[i] < 0 ? undefined : { a: a[i], b: b[i], distance: distance[i] }, EPSILON);
      }
    }
    return [
      speedUp("build", oneBuild, twoBuild),
      speedUp(`a batch of ${count(boxes.length)} medium boxes`, oneBatch, twoBatch),
    ];
  },
};
