/** Choosing the departure, the view and the colours, and finding a box. */

import { button, fill, h } from "../dom.js";
import { labelled } from "../widgets/fields.js";
import { counted } from "../wording.js";

/** @typedef {import("./bench.js").Bench} Bench */

const VIEWS = [
  ["bays", "Bays"],
  ["top", "Top"],
  ["side", "Side"],
  ["stacks", "Stacks"],
  ["stability", "Stability"],
];
/** @type {import("../widgets/fields.js").Field} */
const COLOUR = {
  key: "colour",
  label: "Colour by",
  choices: ["destination", "weight", "kind"].map((one) => [one, one]),
};

/** @param {Bench} bench */
export function toolbar(bench) {
  const departures = h("div", { class: "segments departures", role: "group", "aria-label": "Departure" });
  const views = h("div", { class: "segments", role: "group", "aria-label": "View" });
  const render = () => {
    const { ports, plan } = bench.stowage;
    const departure = (/** @type {string} */ port, /** @type {number} */ leg) => {
      const faults = bench.verdict?.violations.filter((violation) => violation.leg === leg).length;
      const label = `Leaving ${port}${faults ? `, ${counted(faults, "fault")}` : ""}`;
      const content = [h("bdi", {}, port), Boolean(faults) && h("b", { class: "count" }, `✕ ${faults}`)];
      return button(content, () => bench.look({ leg }), {
        "aria-pressed": String(leg === bench.leg),
        "aria-label": label,
      });
    };
    const offered = VIEWS.filter(([view]) => view !== "stability" || plan.voyage.vessel.stability);
    fill(departures, h("span", {}, "Leaving"), ports.slice(0, -1).map(departure));
    fill(
      views,
      offered.map(([view, label]) =>
        button(label, () => bench.look({ view }), { "aria-pressed": String(view === bench.view) }),
      ),
    );
  };
  bench.on("judged", render);
  render();
  const colour = labelled(COLOUR, bench.colour, (colour) => bench.look({ colour }));
  return h("div", { class: "toolbar" }, departures, views, colour, finder(bench));
}

/**
 * Any part of a number will do. Enter goes on to the next box that has it.
 * @param {Bench} bench
 */
function finder(bench) {
  const bare = (/** @type {string} */ text) => text.replace(/[\s-]/g, "").toUpperCase();
  const input = h("input", {
    type: "search",
    "aria-label": "Find a box by number",
    placeholder: "Find a box",
  });
  const outcome = h("small", { role: "status" });
  const find = (/** @type {boolean} */ goesOn) => {
    const { boxes } = bench.stowage;
    const sought = bare(input.value);
    const found = [...boxes.keys()].filter((box) => sought && bare(boxes[box].id ?? "").includes(sought));
    const position = goesOn ? (found.indexOf(bench.selected ?? -1) + 1) % found.length : 0;
    if (found.length === 1 || (goesOn && found.length)) {
      outcome.textContent = `${position + 1} of ${found.length}`;
      bench.reveal(found[position]);
    } else outcome.textContent = sought && (found.length ? `${found.length} found` : "none found");
  };
  input.addEventListener("input", () => find(false));
  input.addEventListener("keydown", ({ key }) => key === "Enter" && find(true));
  return h("div", { class: "finder" }, input, outcome);
}
