/** The buttons that copy the link and the command, and that save the picture. */
import { INK } from "../common/palette.js";
import { shortened } from "../common/wording.js";
import { addressOf } from "./address.js";
import { byId, element, save } from "./dom.js";
import type { Model } from "./model.js";

const LINE_PIXELS = 20;
const MARGIN_PIXELS = 8;

/** A browser may keep the clipboard from a local file. `instead` then helps the user to copy, and says how. */
function attachCopy(model: Model, id: string, text: () => string, instead: () => string): void {
  const button = byId(id);
  const label = button.textContent;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      button.textContent = "Copied";
    } catch {
      button.textContent = instead();
    }
  });
  model.watch(
    () => [text()],
    () => {
      button.textContent = label;
    },
  );
}

/** The picture as it is shown, over a key to the region's commonest colors and the credits. */
function picture({ view, scene, palette, state }: Model): HTMLCanvasElement {
  const { width, height } = view.size;
  const credits = [...document.querySelectorAll("footer span")].map((credit) => credit.textContent);
  const canvas = element("canvas", {});
  canvas.width = width * devicePixelRatio;
  canvas.height = (height + (1 + credits.length) * LINE_PIXELS + MARGIN_PIXELS) * devicePixelRatio;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const id of ["cloud", "marks"]) context.drawImage(byId<HTMLCanvasElement>(id), 0, 0);
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "11px system-ui, sans-serif";
  let x = MARGIN_PIXELS;
  for (const color of state.table?.value?.colors ?? palette.ranking) {
    const label = shortened(scene.labels[color], 24);
    const end = x + 12 + context.measureText(label).width;
    if (end > width) break;
    context.fillStyle = palette.css(color);
    context.fillRect(x, height + LINE_PIXELS - 8, 8, 8);
    context.fillStyle = INK;
    context.fillText(label, x + 12, height + LINE_PIXELS);
    x = end + 12;
  }
  for (const [i, credit] of credits.entries())
    context.fillText(credit, MARGIN_PIXELS, height + (2 + i) * LINE_PIXELS, width - 2 * MARGIN_PIXELS);
  return canvas;
}

export function attachSharing(model: Model): void {
  const command = byId("command");
  attachCopy(
    model,
    "copy",
    () => command.textContent,
    () => {
      getSelection()?.selectAllChildren(command);
      return "Selected";
    },
  );
  attachCopy(
    model,
    "copy-link",
    () => location.href.split("#")[0] + addressOf(model.state),
    () => "Copy the address bar",
  );
  byId("save-picture").addEventListener("click", () =>
    picture(model).toBlob((blob) => blob && save("picture.png", blob)),
  );
}
