/** The verifier's verdict on every leg, with undo, redo and repair. */

import { button, fill, h, say } from "../dom.js";
import { isBusy, start } from "../state/planning.js";
import { actions, listed } from "../widgets/notices.js";
import { counted, gapOf, percent, plain } from "../wording.js";

/** @typedef {import("./bench.js").Bench} Bench */

const MOST_SHOWN = 50;

/** @param {Bench} bench */
export function verdictPanel(bench) {
  const [finding, tools] = [h("div"), h("div")];
  const element = h("section", { id: "verdict", class: "card", "aria-label": "Verdict" }, finding, tools);
  const showTools = () => fill(tools, history(bench));
  bench.on("judging", () => element.setAttribute("aria-busy", "true"));
  bench.on("run", showTools);
  bench.on("judged", () => {
    const { violations, warnings } = /** @type {import("../types").Verdict} */ (bench.verdict);
    const title = violations.length
      ? `Not valid: ${counted(violations.length, "fault")}`
      : "Valid on every leg";
    element.className = `card ${violations.length ? "bad" : "good"}`;
    element.removeAttribute("aria-busy");
    fill(
      finding,
      h("h2", {}, title),
      violations.length ? faults(bench, violations) : h("p", { class: "help" }, origin(bench.stowage)),
      warnings.length > 0 &&
        h("details", {}, h("summary", {}, counted(warnings.length, "warning")), listed(warnings)),
    );
    showTools();
    say(`${title}. ${violations[0]?.message ?? ""}`);
  });
  return element;
}

/** @param {import("../state/stowage.js").Stowage} stowage */
function origin({ plan, isEdited }) {
  if (isEdited) return "Edited by hand.";
  const { changes, restows } = plan;
  const lifts = restows?.count ? ` It has ${counted(restows.count, "restow")}.` : "";
  if (!changes)
    return `It occupies ${percent(plan.objective)} of the ship, with a gap of ${percent(gapOf(plan))}.${lifts}`;
  return `${counted(changes.moved.length, "box")} moved, ${changes.added.length} came and ${changes.removed.length} went.${lifts}`;
}

/**
 * Each leads to its leg and its box.
 * @param {Bench} bench
 * @param {import("../types").Violation[]} violations
 */
function faults(bench, violations) {
  const items = violations.slice(0, MOST_SHOWN).map(({ message, slots, leg }) => {
    if (leg === null) return h("li", {}, plain(message));
    const box = slots.length ? bench.boxIn(slots[0], leg) : null;
    return h(
      "li",
      {},
      button(plain(message), () => (box === null ? bench.look({ leg }) : bench.reveal(box, leg))),
    );
  });
  const more = violations.length - items.length;
  return h(
    "ul",
    { class: "faults", tabindex: 0, "aria-label": "Faults" },
    items,
    more > 0 && h("li", {}, `and ${more} more`),
  );
}

/** @param {Bench} bench */
function history(bench) {
  const { draft, verdict } = bench;
  const { versions, at } = draft.work;
  /** @type {(label: string, act: () => unknown, isOffered: unknown, more: object) => HTMLElement} */
  const tool = (label, act, isOffered, more) =>
    button(label, () => isOffered && act(), {
      "aria-disabled": String(!isOffered || isBusy(draft)),
      ...more,
    });
  const repairing = "The nearest valid plan that keeps your edits and pins";
  return actions(
    tool("Undo", () => bench.travel(-1), at > 0, { title: at > 0 && `Undo ${versions[at].label}` }),
    tool("Redo", () => bench.travel(1), versions[at + 1], {
      title: versions[at + 1] && `Redo ${versions[at + 1].label}`,
    }),
    tool("Repair", () => start(draft, "repair"), verdict?.violations.length, {
      class: "primary",
      title: repairing,
    }),
  );
}
