/** Evaluates the description of a norm. */
import { OptionError, show } from "./errors.js";
import type { Norm, NormFunction } from "./metric.js";

export function compileNorm(norm: Norm, dims: number): NormFunction {
  switch (norm.kind) {
    case "lp":
      return compileLp(norm.p);
    case "weighted": {
      const weights = perAxis(norm.weights, dims, "weights");
      const inner = compileNorm(norm.metric, dims);
      const scaled = [...weights];
      return (differences) => {
        for (let i = 0; i < dims; i++) scaled[i] = weights[i] * differences[i];
        return inner(scaled);
      };
    }
    case "combine": {
      const factors = norm.terms.map(([c]) => c);
      const terms = norm.terms.map(([, term]) => compileNorm(term, dims));
      return (differences) => {
        let sum = 0;
        for (let i = 0; i < terms.length; i++) sum += factors[i] * terms[i](differences);
        return sum;
      };
    }
    case "custom":
      return guardCustom(norm.norm, dims);
  }
}

/** The least `p` of any L_p inside. Below 1 there is no triangle inequality. */
export function leastExponent(norm: Norm): number {
  if (norm.kind === "combine") return Math.min(...norm.terms.map(([, term]) => leastExponent(term)));
  if (norm.kind === "weighted") return leastExponent(norm.metric);
  return norm.kind === "lp" ? norm.p : 1;
}

export function perAxis(values: readonly number[], dims: number, name: string): readonly number[] {
  if (values.length === dims) return values;
  throw new OptionError(`${name} has ${values.length} entries, but the points have ${dims} axes`);
}

function compileLp(p: number): NormFunction {
  return (differences) => {
    let largest = 0;
    let sum = 0;
    for (const difference of differences) {
      if (difference > largest) largest = difference;
      sum += difference;
    }
    if (p === 1) return sum;
    if (p === Infinity || largest === 0) return largest;
    // Dividing by the largest keeps every power in range, whatever p is.
    sum = 0;
    for (const difference of differences) sum += (difference / largest) ** p;
    return largest * sum ** (1 / p);
  };
}

/** A function that is no norm would give wrong answers silently, so try it on a few vectors first. */
function guardCustom(custom: NormFunction, dims: number): NormFunction {
  const norm: NormFunction = (differences) => {
    const length = custom(differences);
    if (typeof length === "number" && length >= 0 && length < Infinity) return length;
    throw new OptionError(`the custom norm gave ${show(length)} for [${differences.join(", ")}]`);
  };
  const refuse = (property: string, v: number[]): never => {
    throw new OptionError(`the custom norm is not a monotone norm: ${property} fails at [${v.join(", ")}]`);
  };
  const atMost = (a: number, b: number): boolean => a <= b * (1 + 1e-6);
  for (let axis = 0; axis < dims; axis++) {
    const unit = Array.from({ length: dims }, (_, i) => (i === axis ? 1 : 0));
    const rest = unit.map((one, i) => (1 - one) * (1 + i / 4));
    const sum = rest.map((x, i) => x + unit[i]);
    const doubled = norm(sum.map((x) => 2 * x));
    if (!atMost(doubled, 2 * norm(sum)) || !atMost(2 * norm(sum), doubled)) refuse("‖2v‖ = 2‖v‖", sum);
    if (!atMost(Math.max(norm(unit), norm(rest)), norm(sum))) refuse("monotonicity", sum);
    if (!atMost(norm(sum), norm(unit) + norm(rest))) refuse("the triangle inequality", sum);
  }
  return norm;
}
