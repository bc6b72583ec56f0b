/** Arrays that other threads can write to. */

type Numbers = Float64Array | Int32Array | Uint8Array;
type Kind<Made> = { new (buffer: ArrayBufferLike): Made; readonly BYTES_PER_ELEMENT: number };

export function allocate<Made extends Numbers>(kind: Kind<Made>, length: number, shared: boolean): Made {
  return new kind(new (shared ? SharedArrayBuffer : ArrayBuffer)(length * kind.BYTES_PER_ELEMENT));
}
