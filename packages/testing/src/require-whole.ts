import { OptionError } from "@crcp/geometry";

export function requireWhole(name: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new OptionError(`${name} must be a whole number from ${least} up, but is ${value}`);
}
