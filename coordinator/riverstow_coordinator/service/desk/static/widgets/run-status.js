/** What a run is doing, or why it gave no plan and what would help. */

import { button, fill, h } from "../dom.js";
import { isBusy, start, stop } from "../state/planning.js";
import { isOutdated } from "../state/voyage.js";
import { gapOf, percent } from "../wording.js";
import { actions, listed, notice } from "./notices.js";

/** @typedef {import("../state/draft.js").Draft} Draft */
/** @typedef {import("../types").Fields} Fields */

const DOING = { plan: "Planning…", repair: "Repairing…", change: "Changing the plan…" };
const FAILED = {
  plan: "There is no plan.",
  repair: "The plan could not be repaired.",
  change: "The plan could not be changed.",
};
const USUAL_SECONDS = 30;
const AMPLE_RESTOWS = 200;

/**
 * The remedies that the service's reasons name, as a label and the options that it sets.
 * @param {string} reasons
 * @param {Fields} options
 * @returns {[string, Fields][]}
 */
function remedies(reasons, options) {
  const seconds = 4 * (options.time_limit ?? USUAL_SECONDS);
  const restows = Math.max(
    AMPLE_RESTOWS,
    2 * (options.restows ?? 0),
    Number(/--restows (\d+)/.exec(reasons)?.[1] ?? 0),
  );
  const sharing = options.sharing === "never" ? "auto" : options.sharing;
  /** @type {[RegExp, string, Fields][]} */
  const known = [
    [/--restows/, "Allow the fewest restows", { restows, sharing }],
    [/--sharing/, "Let stacks be shared", { sharing: "auto" }],
    [/--leave-ashore/, "Leave ashore what does not fit", { leave_ashore: true }],
    [/--time-limit/, `Search for ${seconds} s a level`, { time_limit: seconds }],
  ];
  return known.filter(([named]) => named.test(reasons)).map(([, label, change]) => [label, change]);
}

/**
 * @param {Draft} draft
 * @param {NonNullable<import("../types").Work["failure"]>} failure
 */
function failed(draft, { kind, problems }) {
  const buttons = remedies(problems.join(" "), draft.work.options).map(([label, change], index) => {
    const take = () => {
      draft.change(() => Object.assign(draft.work.options, change));
      return start(draft, kind);
    };
    return button(label, take, { class: index === 0 && "primary" });
  });
  const advice =
    kind !== "plan" && h("p", {}, "The plan is as it was. Pins and edits bind, so undoing one may help.");
  return notice("bad", FAILED[kind], listed(problems), advice, buttons.length > 0 && actions(buttons));
}

/** @param {Draft} draft */
function outdated(draft) {
  return notice(
    "warning",
    "The ship, the cargo or the route has changed since this plan was made.",
    actions(
      button("Update it, moving the fewest boxes", () => start(draft, "change"), { class: "primary" }),
      button("Plan afresh", () => start(draft, "plan")),
    ),
  );
}

/**
 * Keeps itself up to date until `signal` ends.
 * @param {Draft} draft
 * @param {AbortSignal} signal
 */
export function runStatus(draft, signal) {
  const element = h("div", { id: "run" });
  const [doing, progress, halt] = [
    h("span", { class: "working" }),
    h("p"),
    button("Stop", () => stop(draft)),
  ];
  const running = notice("note", doing, progress, actions(halt));
  const render = () => {
    const { run, failure } = draft.work;
    const { best, trouble } = draft.progress;
    if (!isBusy(draft))
      return fill(element, failure && failed(draft, failure), isOutdated(draft.work) && outdated(draft));
    doing.textContent = run ? DOING[run.kind] : "Getting ready…";
    progress.textContent = best
      ? `The best plan so far occupies ${percent(best.objective)} of the ship. Its gap is ${percent(gapOf(best))}.`
      : (trouble ?? "Looking for a first plan.");
    halt.textContent = best ? "Stop and take this plan" : "Stop";
    halt.disabled = !run?.batch;
    if (!running.isConnected) fill(element, running);
  };
  for (const event of ["run", "version"]) draft.addEventListener(event, render, { signal });
  render();
  return element;
}
