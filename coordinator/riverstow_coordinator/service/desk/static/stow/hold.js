/** The service's drawing of a departure, with the selection on it, for pointer and keyboard. */

import { h, showDrawing } from "../dom.js";
import { withBay } from "../state/stowage.js";
import { roving } from "../widgets/roving.js";

/** @typedef {import("./bench.js").Bench} Bench */

/**
 * The slot that an element of the drawing stands for. The aft end of a long box also names its own `half`.
 * @param {EventTarget | null} target
 */
export function placeOf(target) {
  const shape = target instanceof Element ? target.closest("[data-slot], [data-tail]") : null;
  if (!shape) return null;
  const tail = shape.getAttribute("data-tail");
  const half = tail ? withBay(tail, Number(tail.slice(0, 3)) + 1) : undefined;
  return { shape, slot: tail ?? shape.getAttribute("data-slot") ?? "", half };
}

/**
 * The slots in the next bays, one of which holds this slot or is a half of it.
 * @param {string} slot
 */
function overlapping(slot) {
  return [-1, 1].map((step) => withBay(slot, Number(slot.slice(0, 3)) + step));
}

/** @param {Bench} bench */
export function hold(bench) {
  const drawing = h(
    "div",
    { id: "drawing", class: "drawn" },
    h("p", { class: "working" }, "Drawing the plan…"),
  );
  const selectedSlot = () => {
    const { selected, stowage, leg } = bench;
    return selected !== null && stowage.sailsOn(selected, leg) ? stowage.slotOn(selected, leg) : null;
  };

  const cursor = roving(drawing, "data-slot", (slot) => {
    if (bench.isLifted && bench.selected !== null) bench.drop(bench.selected, slot);
    else bench.select(bench.boxIn(slot), true);
  });

  drawing.addEventListener("click", ({ target }) => {
    const place = placeOf(target);
    if (place && bench.isLifted && bench.selected !== null)
      bench.drop(bench.selected, place.slot, place.half);
    else bench.select(place && bench.boxIn(place.slot));
  });

  /** @param {boolean} focus */
  function mark(focus) {
    const slot = selectedSlot();
    for (const shape of drawing.querySelectorAll(".selected")) shape.classList.remove("selected");
    const shapes = slot ? drawing.querySelectorAll(`[data-slot="${slot}"], [data-tail="${slot}"]`) : [];
    for (const shape of shapes) shape.classList.add("selected");
    drawing.classList.toggle("lifting", bench.isLifted);
    cursor.place({ name: slot, heirs: overlapping, focus: focus || bench.isLifted });
    if (bench.isSought) shapes[0]?.scrollIntoView({ block: "center", inline: "center" });
    bench.isSought = false;
  }

  const paint = () => drawing.setAttribute("data-colour", bench.colour);
  bench.on("judged", () => {
    const hadFocus = drawing.contains(document.activeElement);
    showDrawing(drawing, bench.verdict?.drawing ?? "");
    mark(hadFocus);
  });
  bench.on("selected", () => mark(false));
  bench.on("looked", paint);
  paint();
  return drawing;
}
