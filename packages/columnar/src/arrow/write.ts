/** The Arrow file format, which is also Feather 2, a batch at a time. */
import { concat, take, type Vector } from "@crcp/table";
import type { Schema } from "@uwdata/flechette";
import { decodeMessage } from "@uwdata/flechette/src/decode/message.js";
import { Builder } from "@uwdata/flechette/src/encode/builder.js";
import { writeFooter } from "@uwdata/flechette/src/encode/footer.js";
import { MemorySink } from "@uwdata/flechette/src/encode/sink.js";
import { MAGIC } from "./messages.js";
import { metadataToWrite } from "./metadata.js";
import { hasDictionary, numbered, toStream } from "./stream.js";

interface Encoded {
  bytes: Uint8Array;
  bodyLength: number;
}

type Block = Parameters<typeof writeFooter>[2][number];

export async function* encodeArrow(
  given: Schema,
  batches: AsyncIterable<Vector[]>,
): AsyncGenerator<Uint8Array> {
  const schema = numbered({ ...given, metadata: metadataToWrite(given) });
  let size = MAGIC.length;
  function* write(messages: readonly Encoded[], blocks: Block[]): Generator<Uint8Array> {
    for (const { bytes, bodyLength } of messages) {
      blocks.push({ offset: size, metadataLength: bytes.length - bodyLength, bodyLength });
      size += bytes.length;
      yield bytes;
    }
  }
  yield MAGIC;
  yield* write(split(toStream(schema)), []);

  const records: Block[] = [];
  const dictionaries: Block[] = [];
  let [written, latest]: Encoded[][] = [[], []];
  let before: Vector[] | undefined;
  for await (const batch of batches) {
    // A file has one dictionary for each column, which may only grow.
    const vectors = batch.map((vector, i) =>
      before && hasDictionary(schema.fields[i].type)
        ? concat([take(before[i], new Int32Array(0)), vector])
        : vector,
    );
    const [, ...messages] = split(toStream({ fields: schema.fields }, vectors));
    latest = messages.slice(0, -1);
    if (!before) written = latest;
    if (!before) yield* write(latest, dictionaries);
    yield* write(messages.slice(-1), records);
    before = vectors;
  }
  // Not all readers take additions to a dictionary, so the footer points to the last ones alone.
  if (latest.some(({ bytes }, i) => !written[i] || Buffer.compare(bytes, written[i].bytes) !== 0)) {
    dictionaries.length = 0;
    yield* write(latest, dictionaries);
  }
  const sink = new MemorySink();
  writeFooter(new Builder(sink), schema, dictionaries, records, null);
  yield sink.finish();
}

function split(stream: Uint8Array): Encoded[] {
  const messages: Encoded[] = [];
  for (let at = 0, message = decodeMessage(stream, 0); message; message = decodeMessage(stream, at)) {
    const { body } = message.content as { body?: Uint8Array };
    messages.push({ bytes: stream.subarray(at, message.index), bodyLength: body?.length ?? 0 });
    at = message.index;
  }
  return messages;
}
