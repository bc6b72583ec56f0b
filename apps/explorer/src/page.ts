/** The explorer: one HTML page that holds the points, the index's code and its own interface. */
import { LimitError } from "@crcp/geometry";
import { assets } from "./assets.js";
import { COAST_CREDIT } from "./common/coasts.js";
import { pack } from "./common/payload.js";
import { isGeo } from "./common/scene.js";
import { countText } from "./common/wording.js";
import { escaped, scriptJson } from "./markup.js";
import type { PageInput } from "./types.js";

/** The page is one string, and its data another: past this, they near the longest that an engine allows. */
const MAX_COORDINATES = 10_000_000;

/** Whatever the data holds, the page can load nothing and send nothing. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; worker-src blob:";

const STAGE = `<section id="stage" aria-label="Points">
<div id="tools" role="toolbar" aria-label="View">
<span class="group"><button id="tool-box" title="Drag to draw, move or resize a box">Box</button>
<button id="tool-lasso" title="Drag to draw or move a lasso">Lasso</button>
<button id="tool-circle" title="Drag from the center to draw a circle">Circle</button>
<button id="tool-pick" title="Click in a region to choose it" hidden>Pick</button>
<button id="tool-pan" title="Drag to move the view">Pan</button></span>
<span class="group"><button id="undo">Undo</button><button id="redo">Redo</button></span>
<span class="group"><button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button>
<button id="fit-all">Show all</button><button id="fit-region">Show region</button></span>
<button id="no-region">No region</button>
<label id="group-choice" hidden><span id="group-name" class="name"></span><select id="group" autocomplete="off"></select></label>
</div>
<div id="map" tabindex="0" role="application" aria-label="The points and the region" aria-describedby="keys">
<canvas id="cloud"></canvas><canvas id="marks"></canvas><output id="hover" aria-live="off"></output>
</div>
<p id="keys"><span id="tool-hint"></span> Shift-drag pans and the wheel zooms.
Keys: arrows move the region, Shift+arrows resize it, WASD pans, + and − zoom, 0 shows all, Enter shows the pair.</p>
<p id="touch-hint">To draw, drag sideways or hold still first. Two fingers pan and zoom.</p>
<div id="sharing" class="row"><pre id="command" tabindex="0" aria-label="The command for this view"></pre>
<button id="copy">Copy command</button><button id="copy-link">Copy link</button>
<button id="save-picture">Save picture</button></div>
</section>`;

const ANSWER = `<section id="answer" aria-busy="true">
<div class="row title"><h2 id="rank">Closest pair</h2><button id="to-closest" hidden>Back to the closest</button>
<p id="timing"></p></div>
<div id="working" role="status"><progress aria-labelledby="work"></progress><p id="work">Reading the points…</p></div>
<noscript>This page needs JavaScript.</noscript>
<div id="pair" aria-live="polite"></div><ul id="conditions" aria-label="Conditions"></ul></section>`;

function titleRow(title: string, button: string): string {
  return `<div class="row title"><h2>${title}</h2><button id="${button}" disabled>Download CSV</button></div>`;
}

const PANEL = `<div id="sections">
<section>${titleRow("Region", "save-region")}
<label id="region-choice" class="choice" hidden>From the file <select id="regions" autocomplete="off"></select></label>
<p id="region-note"></p><div id="sides"></div><p id="side-error" class="error" role="alert"></p>
<p id="side-note" role="status"></p>
<label class="choice">Distance <select id="metric" autocomplete="off"></select></label>
<div id="axes-choice" class="side">Axes drawn
<select id="axis-across" aria-label="The axis across" autocomplete="off"></select>
<select id="axis-up" aria-label="The axis up" autocomplete="off"></select></div>
<label id="down-choice" class="row"><input id="down" type="checkbox" autocomplete="off"><span id="down-name"></span></label></section>
<section>${titleRow("Ten closest pairs", "save-pairs")}<ol id="top" aria-busy="true"></ol></section>
<section>${titleRow("Color by color", "save-table")}
<div id="heat" role="group" aria-label="The closest distance between each two colors" aria-busy="true"></div>
<p id="heat-key"></p><p id="heat-note"></p></section>
<section><div class="row title"><h2>Colors</h2><button id="any-color">Uncheck all</button></div>
<p>The first column chooses the colors of one end, and the second those of the other (or else any different color).
<span id="legend-total"></span></p>
<div class="row"><input id="find-color" type="search" placeholder="Find a color" aria-label="Find a color" autocomplete="off">
<button id="clear-search">Clear</button></div>
<div id="legend"></div><p id="legend-rest"></p></section>
</div>`;

export function renderPage(input: PageInput): string {
  if (input.coords.length > MAX_COORDINATES) {
    throw new LimitError(
      `A page holds at most ${countText(MAX_COORDINATES)} coordinates, and these points have ` +
        `${countText(input.coords.length)}. Explore a part of them.`,
    );
  }
  const credits = [input.credit ?? [], isGeo(input) ? COAST_CREDIT : []].flat();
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
<header><h1>${escaped(input.title)}</h1><p id="summary"></p><p id="notice" class="error" role="alert"></p></header>
${STAGE}
<aside>${ANSWER}${PANEL}</aside>
<footer>${credits.map((credit) => `<span>${escaped(credit)}</span>`).join(" ")}</footer>
<script type="application/json" id="input">${scriptJson(pack(input))}</script>
<script type="application/json" id="coasts">${isGeo(input) ? scriptJson(assets.coasts) : "[]"}</script>
<!-- The next script includes parts of D3, copyright Mike Bostock, under the ISC license,
and of Luxon, copyright JS Foundation and other contributors, under the MIT license. -->
<script id="script">${assets.script}</script>
</body>
</html>
`;
}
