/** The panels beside the drawing: the selected box, the quay and the ballast tanks. */

import { button, fill, h } from "../dom.js";
import { actions } from "../widgets/notices.js";
import { counted, kindOf, nameOf, plain, tonnes } from "../wording.js";

/** @typedef {import("./bench.js").Bench} Bench */

const MOST_ON_SHOW = 300;

/** @param {Bench} bench */
export function boxPanel(bench) {
  const element = h("section", { id: "box", class: "card", "aria-label": "Selected box" });
  bench.on("judged selected", () => {
    const box = bench.selected;
    const hint = h("p", { class: "help" }, "Select a box to see its facts, or to move or pin it.");
    fill(element, box === null ? hint : [boxFacts(bench, box), boxTools(bench, box)]);
  });
  return element;
}

/**
 * @param {Bench} bench
 * @param {number} index
 */
function boxFacts(bench, index) {
  const { stowage, verdict } = bench;
  const [box, place] = [stowage.boxes[index], stowage.place(index)];
  const own = verdict?.violations.filter(
    ({ slots, leg }) =>
      leg !== null && stowage.sailsOn(index, leg) && slots.includes(stowage.slotOn(index, leg) ?? ""),
  );
  const state = stowage.arrivesOnBoard(index)
    ? ", on board on arrival"
    : stowage.isPinned(index)
      ? ", pinned"
      : "";
  return [
    h("h2", {}, h("bdi", {}, nameOf(box))),
    h("p", {}, `${kindOf(box)}, ${tonnes(box.weight_t)}`),
    h("p", {}, h("bdi", {}, box.from), " to ", h("bdi", {}, box.to)),
    h("p", {}, place ? `In ${bench.named(place.slot)}${state}` : "On the quay"),
    place?.restows?.map(({ at, slot }) =>
      h("p", {}, h("b", {}, "Restowed"), ` at ${at}, to ${bench.named(slot)}`),
    ),
    own?.map(({ message }) => h("p", { class: "problem" }, h("b", {}, "Fault: "), plain(message))),
  ];
}

/**
 * @param {Bench} bench
 * @param {number} box
 */
function boxTools(bench, box) {
  const { stowage } = bench;
  if (bench.isLifted) {
    return [
      h("p", {}, h("b", {}, "Now choose a slot, or a box to swap with.")),
      actions(button("Cancel", () => bench.select(box))),
    ];
  }
  const isStowed = Boolean(stowage.place(box));
  return actions(
    button("Move", () => bench.reveal(box, bench.leg, true)),
    isStowed &&
      !stowage.arrivesOnBoard(box) &&
      button(stowage.isPinned(box) ? "Unpin" : "Pin", () => bench.togglePin(box)),
    isStowed && button("To the quay", () => bench.drop(box, null)),
  );
}

/** @param {Bench} bench */
export function quayPanel(bench) {
  const element = h("section", { id: "quay", class: "card", "aria-label": "Quay" });
  bench.on("judged", () => {
    const { quay, boxes, version } = bench.stowage;
    const chip = (/** @type {number} */ index) => {
      const box = boxes[index];
      const content = [
        h("b", {}, nameOf(box)),
        h("small", {}, `${box.from} to ${box.to}, ${kindOf(box)}, ${tonnes(box.weight_t)}`),
      ];
      return h(
        "li",
        {},
        button(content, () => bench.reveal(index, bench.leg, true), { "data-quay-box": index }),
      );
    };
    const more = quay.length - MOST_ON_SHOW;
    fill(
      element,
      h(
        "h2",
        {},
        quay.length
          ? `Quay: ${counted(quay.length, "box")}${version.leave_ashore ? " left ashore" : ""}`
          : "Quay",
      ),
      quay.length
        ? h(
            "ul",
            {},
            quay.slice(0, MOST_ON_SHOW).map(chip),
            more > 0 && h("li", {}, `and ${more} more, found by number`),
          )
        : h("p", { class: "help" }, "Drag a box here to take it off."),
      quay.length > 0 &&
        !version.leave_ashore &&
        actions(button("Sail without them", () => bench.leaveAshore())),
    );
  });
  return element;
}

/** @param {Bench} bench */
export function tankPanel(bench) {
  const element = h("section", { id: "tanks", class: "card", "aria-label": "Ballast", hidden: true });
  bench.on("judged", () => {
    const { stowage, leg, draft } = bench;
    const [port, full] = [stowage.ports[leg], stowage.fullTanks(leg)];
    const fixed = draft.work.voyage.legs?.find((one) => one.from === port)?.tanks ?? {};
    /** @type {{name: string, capacity_t: number}[]} */
    const tanks = stowage.plan.voyage.vessel.tanks ?? [];
    const switches = tanks.map(({ name, capacity_t }) => {
      const disabled = Object.hasOwn(fixed, name);
      const input = h("input", { type: "checkbox", checked: full.includes(name), disabled });
      input.addEventListener("change", () => bench.setTank(name, input.checked));
      return h(
        "label",
        { class: "flag" },
        h("span", {}, `${name}, ${tonnes(capacity_t)}${disabled ? ", set in the route" : ""}`),
        input,
      );
    });
    element.hidden = tanks.length === 0;
    fill(element, h("h2", {}, `Tanks full leaving ${port}`), switches);
  });
  return element;
}
