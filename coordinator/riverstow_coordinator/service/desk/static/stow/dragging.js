/** Lets the planner drag boxes with a mouse, a pen or a finger, within the hold and to and from the quay. */

import { h } from "../dom.js";
import { nameOf } from "../wording.js";
import { placeOf } from "./drawing.js";

const SLACK_PX = 5;
/** A finger that moves up or down sooner than this is scrolling, unless its box is already selected. */
const LONG_PRESS_MS = 200;
const EDGE_PX = 48;
const SCROLL_PX = 12;

/**
 * @typedef {object} Drag
 * @property {number} box
 * @property {PointerEvent} start
 * @property {PointerEvent} last
 * @property {HTMLElement} [ghost] from the moment that the pointer has really moved
 * @property {Element} [over]
 */

/**
 * @param {HTMLElement} page
 * @param {import("./editor.js").Editor} editor
 */
export function listenForDrags(page, editor) {
  /** @type {Drag | null} */
  let drag = null;
  let droppedAt = -Infinity;
  const { signal } = editor;

  /** @param {Element} target */
  function boxOf(target) {
    const onQuay = target.closest("[data-quay-box]")?.getAttribute("data-quay-box");
    const place = placeOf(target);
    return onQuay ? Number(onQuay) : place && editor.boxIn(place.slot);
  }

  /** @param {PointerEvent} event */
  function targetAt({ clientX, clientY }) {
    const element = document.elementFromPoint(clientX, clientY);
    const quay = element?.closest("#quay");
    return quay ? { shape: quay, slot: null, half: undefined } : placeOf(element);
  }

  /** @param {Drag} own */
  function follow(own) {
    const { clientX, clientY } = own.last;
    own.ghost?.style.setProperty("translate", `${clientX + 12}px ${clientY + 12}px`);
    own.over?.classList.remove("target");
    own.over = targetAt(own.last)?.shape;
    own.over?.classList.add("target");
  }

  /** @param {Drag} own */
  function scrollAtEdges(own) {
    if (drag !== own) return;
    const { clientY } = own.last;
    const step = clientY < EDGE_PX ? -SCROLL_PX : clientY > innerHeight - EDGE_PX ? SCROLL_PX : 0;
    if (step) {
      scrollBy(0, step);
      follow(own);
    }
    requestAnimationFrame(() => scrollAtEdges(own));
  }

  function end() {
    drag?.ghost?.remove();
    drag?.over?.classList.remove("target");
    drag = null;
  }

  /** @param {PointerEvent} event */
  function move(event) {
    if (drag?.start.pointerId !== event.pointerId) return;
    drag.last = event;
    const [across, down] = [event.clientX - drag.start.clientX, event.clientY - drag.start.clientY].map(
      Math.abs,
    );
    if (!drag.ghost) {
      if (Math.hypot(across, down) < SLACK_PX) return;
      const isQuick = event.timeStamp - drag.start.timeStamp < LONG_PRESS_MS;
      if (event.pointerType === "touch" && isQuick && down > across && drag.box !== editor.selected)
        return end();
      drag.ghost = h("div", { class: "ghost" }, nameOf(editor.stowage.boxes[drag.box]));
      page.append(drag.ghost);
      scrollAtEdges(drag);
    }
    follow(drag);
  }

  /** @param {PointerEvent} event */
  function release(event) {
    if (drag?.start.pointerId !== event.pointerId) return;
    const { box, ghost } = drag;
    end();
    if (!ghost) return;
    droppedAt = event.timeStamp;
    const target = targetAt(event);
    if (target) editor.drop(box, target.slot, target.half);
  }

  page.addEventListener("pointerdown", (event) => {
    end();
    droppedAt = -Infinity;
    const box = event.button === 0 ? boxOf(/** @type {Element} */ (event.target)) : null;
    if (box !== null) drag = { box, start: event, last: event };
  });
  page.addEventListener("touchmove", (event) => drag && event.cancelable && event.preventDefault(), {
    passive: false,
  });
  page.addEventListener("contextmenu", (event) => drag && event.preventDefault());
  // The click that ends a drag is no choice of a box. One that follows a new press always counts.
  page.addEventListener(
    "click",
    (event) => event.timeStamp - droppedAt < 50 && event.stopPropagation(),
    true,
  );
  addEventListener("pointermove", move, { signal });
  addEventListener("pointerup", release, { signal });
  addEventListener("pointercancel", end, { signal });
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
}
