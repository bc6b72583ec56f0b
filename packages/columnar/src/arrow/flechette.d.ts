/** The library reads and writes whole tables. Its own parts for single messages come without paths to their types. */
declare module "@uwdata/flechette/src/util/read.js" {
  export * from "@uwdata/flechette/dist/types/util/read.js";
}
declare module "@uwdata/flechette/src/decode/block.js" {
  export * from "@uwdata/flechette/dist/types/decode/block.js";
}
declare module "@uwdata/flechette/src/decode/decode-ipc.js" {
  export * from "@uwdata/flechette/dist/types/decode/decode-ipc.js";
}
declare module "@uwdata/flechette/src/decode/schema.js" {
  export * from "@uwdata/flechette/dist/types/decode/schema.js";
}
declare module "@uwdata/flechette/src/decode/message.js" {
  export * from "@uwdata/flechette/dist/types/decode/message.js";
}
declare module "@uwdata/flechette/src/decode/record-batch.js" {
  export * from "@uwdata/flechette/dist/types/decode/record-batch.js";
}
declare module "@uwdata/flechette/src/decode/dictionary-batch.js" {
  export * from "@uwdata/flechette/dist/types/decode/dictionary-batch.js";
}
declare module "@uwdata/flechette/src/decode/table-from-ipc.js" {
  export * from "@uwdata/flechette/dist/types/decode/table-from-ipc.js";
}
declare module "@uwdata/flechette/src/compression.js" {
  export * from "@uwdata/flechette/dist/types/compression.js";
}
declare module "@uwdata/flechette/src/encode/builder.js" {
  export * from "@uwdata/flechette/dist/types/encode/builder.js";
}
declare module "@uwdata/flechette/src/encode/footer.js" {
  export * from "@uwdata/flechette/dist/types/encode/footer.js";
}
declare module "@uwdata/flechette/src/encode/sink.js" {
  export * from "@uwdata/flechette/dist/types/encode/sink.js";
}
