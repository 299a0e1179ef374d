/** Builds elements. Text and numbers only ever become text nodes, and only the service's drawings are parsed as markup. */

import { number } from "./language.js";

/** @typedef {import("./types").Child} Child */

const PROPERTIES = new Set(["value", "checked", "selected", "open"]);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {import("./types").Fields} [attributes] `on…` adds a listener; false, null and undefined are left out
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  element.append(...nodes(children));
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === null || value === undefined) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (PROPERTIES.has(name)) Object.assign(element, { [name]: value });
    else element.setAttribute(name, value === true ? "" : value);
  }
  return element;
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function nodes(child) {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child === false || child === null || child === undefined) return [];
  return [typeof child === "number" ? number(child) : child];
}

/**
 * @param {Child} label
 * @param {() => unknown} act
 * @param {import("./types").Fields} [attributes]
 */
export function button(label, act, attributes = {}) {
  return h("button", { type: "button", onclick: () => act(), ...attributes }, label);
}

/**
 * Replaces an element's children. If the focus was among them, it goes to the control of the same name.
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  const before = controls(parent);
  const position = before.indexOf(/** @type {HTMLElement} */ (document.activeElement));
  parent.replaceChildren(...nodes(children));
  if (position < 0) return;
  const after = controls(parent);
  const namesakes = after.filter((control) => nameOf(control) === nameOf(before[position]));
  const successor = namesakes.length === 1 ? namesakes[0] : after[Math.min(position, after.length - 1)];
  successor?.focus({ preventScroll: true });
}

/** A browser drops the click on a button that is redrawn while it is held down. This gives it to the new one. */
export function keepClicksThroughRedraws() {
  /** @type {HTMLElement | null} */
  let held = null;
  /** @param {MouseEvent} event */
  const buttonAt = ({ button, target }) =>
    button === 0 && target instanceof Element ? target.closest("button") : null;
  addEventListener("mousedown", (event) => {
    held = buttonAt(event);
  });
  addEventListener("mouseup", (event) => {
    const released = buttonAt(event);
    if (held && !held.isConnected && released && nameOf(released) === nameOf(held)) released.click();
    held = null;
  });
}

/** @param {Element} parent */
function controls(parent) {
  const found = parent.querySelectorAll(":is(a, button, input, select, summary, textarea):not(:disabled)");
  return /** @type {HTMLElement[]} */ ([...found]);
}

/** @param {HTMLElement} control */
function nameOf(control) {
  return control.getAttribute("aria-label") ?? (control.closest("label") ?? control).textContent;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

const asIs = { createHTML: (/** @type {string} */ html) => html };
const drawings = Reflect.get(window, "trustedTypes")?.createPolicy("drawing", asIs) ?? asIs;

/** @type {WeakMap<Element, string>} */
const sources = new WeakMap();

/**
 * Shows a drawing, whose text the service has escaped. Of a hold, only the figures that differ are replaced.
 * @param {HTMLElement} parent
 * @param {string} html
 */
export function showDrawing(parent, html) {
  const template = document.createElement("template");
  template.innerHTML = drawings.createHTML(html);
  for (const scroller of template.content.querySelectorAll(".scroll")) scroller.setAttribute("tabindex", "0");
  // The security policy allows no style in markup, so the width of a bay comes as data.
  const width = template.content.querySelector("[data-width]")?.getAttribute("data-width");
  if (width) parent.style.setProperty("--width", `${width}px`);
  patch(parent, [...template.content.children]);
}

/**
 * @param {Element} parent
 * @param {Element[]} parts
 */
function patch(parent, parts) {
  const shown = [...parent.children];
  parts.forEach((part, index) => {
    const isHold = part.matches(".hold");
    const source = isHold ? part.className : part.outerHTML;
    const kept = sources.get(shown[index]) === source ? shown[index] : part;
    if (isHold)
      patch(
        kept,
        [...part.children].map((figure) => part.removeChild(figure)),
      );
    sources.set(kept, source);
    if (!shown[index]) parent.append(kept);
    else if (kept === part) shown[index].replaceWith(part);
  });
  for (const surplus of shown.slice(parts.length)) surplus.remove();
}

/** @param {...string} parts the narrowest first */
export function setTitle(...parts) {
  document.title = `${parts.join(" · ")} · Riverstow`;
}

/**
 * Tells a screen reader what the eye would see.
 * @param {string} text
 */
export function say(text) {
  byId("spoken").textContent = text;
}

/**
 * Hands a file to the browser to save.
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
