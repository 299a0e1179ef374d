/** The step in which the plan is looked at and edited. */

import { h } from "../dom.js";
import { currentVersion } from "../state/history.js";
import { Bench } from "../stow/bench.js";
import { listenForDrags } from "../stow/dragging.js";
import { hold } from "../stow/hold.js";
import { boxPanel, quayPanel, tankPanel } from "../stow/panels.js";
import { toolbar } from "../stow/toolbar.js";
import { verdictPanel } from "../stow/verdict.js";
import { heading, noPlanYet } from "../widgets/notices.js";
import { runStatus } from "../widgets/run-status.js";

const KEYS =
  "Drag a box to a slot, onto another box, or to the quay. Or: arrow keys to go, Enter to lift and set down, Q for the quay, P to pin, Page Up and Page Down for the departures.";

/**
 * @param {import("../state/draft.js").Draft} draft
 * @param {AbortSignal} signal
 */
export function stowStep(draft, signal) {
  if (!currentVersion(draft.work))
    return [heading("Look and edit", "The plan, departure by departure."), noPlanYet(draft)];
  const page = h("div", { class: "bench" });
  Bench.open(draft, signal).then((bench) => {
    const panels = [
      verdictPanel(bench),
      runStatus(draft, signal),
      boxPanel(bench),
      quayPanel(bench),
      tankPanel(bench),
    ];
    page.replaceChildren(
      toolbar(bench),
      h("div", { class: "sheet-of-drawings" }, hold(bench), h("p", { class: "help" }, KEYS)),
      h("aside", { "aria-label": "Verdict and tools" }, panels),
    );
    listenForDrags(page, bench);
    addEventListener("keydown", (event) => shortcut(bench, event), { signal });
    bench.refresh();
  });
  return [h("h1", { class: "unseen" }, "Look and edit"), page];
}

/**
 * @param {Bench} bench
 * @param {KeyboardEvent} event
 */
function shortcut(bench, event) {
  const target = /** @type {Element} */ (event.target);
  if (target.matches("input:not([type=checkbox]), select, textarea") || event.altKey) return;
  const slot = target.getAttribute("data-slot");
  const box = slot ? bench.boxIn(slot) : null;
  /** @type {Record<string, (() => unknown) | false>} */
  const keys = {
    "ctrl z": () => bench.travel(event.shiftKey ? 1 : -1),
    "ctrl y": () => bench.travel(1),
    escape: () => bench.select(null),
    pageup: slot !== null && (() => bench.look({ leg: bench.leg - 1 })),
    pagedown: slot !== null && (() => bench.look({ leg: bench.leg + 1 })),
    q: box !== null && (() => bench.drop(box, null)),
    p: box !== null && (() => bench.togglePin(box)),
  };
  const act = keys[(event.ctrlKey || event.metaKey ? "ctrl " : "") + event.key.toLowerCase()];
  if (!act) return;
  event.preventDefault();
  act();
}
