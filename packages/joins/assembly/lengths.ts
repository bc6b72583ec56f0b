/** Arithmetic on four lengths at a time. `p` is the power, or 0 for L∞, and is a constant wherever these are inlined. */

/** A difference is rounded five times, each by at most 2⁻²⁴ of the extent. This is above 2⁻²¹. */
export const ROUNDING: f64 = 4.8e-7;
/** Covers the rounding of a sum of 16 terms, and of the margins themselves. */
export const STRETCH: f32 = 1.000004;
/** Covers underflow. Its square is still a normal float32. */
export const TINY: f64 = 1e-18;

/** Lengths whose distances are longer by a margin. */
export function widen(p: i32, lengths: v128, margins: v128): v128 {
  const distances = f32x4.mul(
    f32x4.add(p === 2 ? f32x4.sqrt(lengths) : lengths, margins),
    f32x4.splat(STRETCH),
  );
  return p === 2 ? f32x4.mul(distances, distances) : distances;
}

/** Adds one axis to four lengths. */
export function extend(p: i32, lengths: v128, from: v128, to: v128): v128 {
  const differences = f32x4.sub(from, to);
  if (p === 2) return f32x4.add(lengths, f32x4.mul(differences, differences));
  return p === 1 ? f32x4.add(lengths, f32x4.abs(differences)) : f32x4.pmax(lengths, f32x4.abs(differences));
}

/** Lengths whose distances are shorter by a margin. */
export function narrow(p: i32, lengths: v128, margins: v128): v128 {
  const shrunk = f32x4.div(p === 2 ? f32x4.sqrt(lengths) : lengths, f32x4.splat(STRETCH));
  const distances = f32x4.pmax(f32x4.sub(shrunk, margins), f32x4.splat(0));
  return p === 2 ? f32x4.mul(distances, distances) : distances;
}

/** A bit for each of 16 lengths that is below the limit. */
export function below(a: v128, b: v128, c: v128, d: v128, limits: v128): i32 {
  const low = i16x8.narrow_i32x4_s(f32x4.lt(a, limits), f32x4.lt(b, limits));
  const high = i16x8.narrow_i32x4_s(f32x4.lt(c, limits), f32x4.lt(d, limits));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}
