/** Places in the repository. This file is one level below the app's folder, as source and when built. */
import { fileURLToPath } from "node:url";

export function inApp(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

export function inRepository(path: string): string {
  return inApp(`../../${path}`);
}
