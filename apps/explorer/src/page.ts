/** The explorer: one HTML page that holds the points, the index's code and its own interface. */
import { LimitError } from "@crcp/geometry";
import { assets } from "./assets.js";
import { pack } from "./common/payload.js";
import { countText } from "./common/wording.js";
import { escaped, scriptJson } from "./markup.js";
import type { PageInput } from "./types.js";

/** The page is one string, and its data another: past this, they near the longest that an engine allows. */
const MAX_COORDINATES = 10_000_000;

/** Whatever the data holds, the page can load nothing and send nothing. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; worker-src blob:";

const MAP = `<section id="stage" aria-label="Points">
<div id="tools" role="toolbar" aria-label="View">
<button id="tool-box" aria-pressed="true">Box</button><button id="tool-pan" aria-pressed="false">Pan</button>
<button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button>
<button id="fit-all">Show all</button><button id="fit-box">Show box</button>
<button id="clear-box">No box</button>
<output id="hover" aria-live="off"></output>
</div>
<div id="map" tabindex="0" role="application" aria-label="The points and the box" aria-describedby="keys">
<canvas id="cloud"></canvas><canvas id="marks"></canvas>
</div>
<p id="keys">Drag to draw, move or resize the box. Shift-drag pans and the wheel zooms.
Keys: arrows make and move the box, Shift+arrows resize it, WASD pans, + and − zoom, 0 shows all, Enter shows the pair.</p>
<div class="row"><pre id="command" tabindex="0" aria-label="The command for this view"></pre>
<button id="copy">Copy</button></div>
</section>`;

const PANEL = `<aside>
<section id="answer" aria-busy="true"><h2>Closest pair</h2>
<div id="building" role="status"><progress aria-labelledby="stage-name"></progress>
<span id="stage-name">Reading the points…</span></div>
<noscript>This page needs JavaScript.</noscript>
<div id="pair" aria-live="polite"></div><p id="timing"></p></section>
<section><h2>Box</h2><div id="sides"></div><p id="side-error" role="alert"></p>
<label id="metric-choice">Distance <select id="metric"></select></label><p id="gaps"></p></section>
<section><h2>Ten closest pairs</h2><ol id="top"></ol></section>
<section><h2>Colors</h2>
<p>The first column chooses the colors of one end, and the second those of the other (or else any different color).</p>
<div class="row"><input id="find-color" type="search" placeholder="Find a color" aria-label="Find a color">
<button id="any-color">Clear</button></div>
<div id="legend"></div><p id="legend-rest"></p></section>
</aside>`;

export function renderPage(input: PageInput): string {
  if (input.coords.length > MAX_COORDINATES) {
    throw new LimitError(
      `A page holds at most ${countText(MAX_COORDINATES)} coordinates, and these points have ` +
        `${countText(input.coords.length)}. Explore a part of them.`,
    );
  }
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escaped(input.title)} · crcp</title>
<style>${assets.style}</style>
</head>
<body>
<header><h1>${escaped(input.title)}</h1><p id="summary"></p></header>
${MAP}
${PANEL}
<footer>${escaped(input.credit ?? "")}</footer>
<script type="application/json" id="input">${scriptJson(pack(input))}</script>
<script type="application/json" id="worker">${scriptJson(JSON.stringify(assets.worker))}</script>
<!-- The next script includes parts of D3, copyright Mike Bostock, under the ISC license. -->
<script>${assets.client}</script>
</body>
</html>
`;
}
