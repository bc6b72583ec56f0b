/** The closest approach of each two tracks of `fleet`, with the index's build. */
import { createIndex } from "@crcp/engine";
import { createWorkload } from "@crcp/testing";
import { indexTracks } from "@crcp/tracks";
import { timeJob } from "../clock.js";
import { faster, timeOver } from "../goals.js";
import { Sums } from "../jobs/digests.js";
import { type Digest, inProcess, raceJob } from "../jobs/race.js";
import { mergeTracks } from "../peers/merge-tracks.js";
import type { Result, Suite } from "../suite.js";

const TRACKS = 1000;
const WHOLE = "closest approaches, 1×";

async function approaches(size: number, label: string): Promise<Result[]> {
  const data = createWorkload("fleet", size);
  const merged = (): Digest => {
    const sums = new Sums();
    mergeTracks(data, TRACKS, (a, _, distance) => sums.add(a, distance));
    return sums.digest;
  };
  const own = inProcess(
    // Fixes are less than two ticks apart.
    () => indexTracks(data, { maxGap: 2 }).closestApproaches(),
    (found) => {
      const sums = new Sums();
      for (const [i, { colors, distance }] of found.entries()) {
        // An approach out of order spoils the digest.
        sums.add(Math.min(...colors.map(Number)), distance < found[i - 1]?.distance ? NaN : distance);
      }
      return sums.digest;
    },
  );
  const name = `closest approaches, ${label}`;
  const peers = { "merge each two": inProcess(merged, (digest) => digest) };
  const { seconds } = await timeJob(() => createIndex(data, { metric: data.metric }));
  return [
    await raceJob({ name, size, own, peers, exact: merged, limit: 60 }),
    { name: `the exact index, ${label}`, kind: "build", size, seconds, peers: {} },
  ];
}

export const tracks: Suite = {
  name: "tracks",
  title: "Closest approaches on `fleet`",
  tasks: ({ points }) => [
    { title: "a tenth", run: () => approaches(Math.ceil(points / 10), "a tenth") },
    { title: "1×", run: () => approaches(points, "1×") },
  ],
  goals: (named) => [
    timeOver("over an exact build of the same points", { atMost: 10 }, named(WHOLE), () =>
      named("the exact index, 1×"),
    ),
    timeOver("ten times the fixes", { atMost: 13 }, named(WHOLE), () => named("closest approaches, a tenth")),
    faster("over merging each two tracks", undefined, named(WHOLE)),
  ],
};
