/** The Change step: a late list is planned with the fewest boxes moved, and the differences are shown. */

import { fill, h, showDrawing } from "../dom.js";
import { currentVersion } from "../state/history.js";
import { setLoadList, takeList } from "../state/lists.js";
import { start } from "../state/planning.js";
import { currentStowage } from "../state/stowage.js";
import { fileDrop } from "../widgets/file-drop.js";
import { actions, card, heading, listed, noPlanYet, notice, onward } from "../widgets/notices.js";
import { runStatus } from "../widgets/run-status.js";
import { LIST_KINDS } from "./cargo.js";

/**
 * @param {import("../state/draft.js").Draft} draft
 * @param {AbortSignal} signal
 */
export function changeStep(draft, signal) {
  const { work } = draft;
  const title = heading(
    "Change",
    "Drop the whole new list. As few boxes as possible move, and your edits and pins are kept.",
  );
  if (!currentVersion(work)) return [title, noPlanYet(draft)];

  const [mending, changes, drawing] = [h("div"), h("div"), h("div", { class: "drawn" })];
  const take = async (/** @type {File} */ file) => {
    const late = await takeList(file, file.name);
    // What is not remembered by layout still holds for a later list of the same voyage.
    if (work.cargo?.settings.load_port && late.layout === work.cargo.layout) {
      late.settings.load_port = work.cargo.settings.load_port;
    }
    draft.change(() => setLoadList(work, late));
    await start(draft, "change");
  };
  const showMending = () => {
    const link = (/** @type {string} */ step, /** @type {string} */ label) =>
      h("a", { class: "button", href: draft.address(step) }, label);
    fill(
      mending,
      work.failure?.kind === "change" &&
        actions(link("cargo", "Correct the list"), link("route", "Correct the route")),
    );
  };
  const showChanges = async () => {
    const stowage = await currentStowage(work);
    if (!stowage.plan.changes) return fill(changes);
    showDrawing(drawing, (await stowage.check({ view: "changes", leg: 0 })).drawing ?? "");
    const { warnings = [] } = stowage.plan.voyage;
    const doubts = warnings.length > 0 && notice("warning", "The list has warnings.", listed(warnings));
    fill(
      changes,
      doubts,
      h("div", { class: "card" }, drawing, actions(onward(draft, "stow", "Look at the plan"))),
    );
  };
  draft.addEventListener("run", showMending, { signal });
  draft.addEventListener("version", showChanges, { signal });
  showMending();
  showChanges();
  return [
    title,
    card("Late list", fileDrop("The late list", LIST_KINDS, take)),
    runStatus(draft, signal),
    mending,
    changes,
  ];
}
