/** The Cargo step: the load list, and the bay plan of what is already on board. */

import { call } from "../api.js";
import { listEditor } from "../cargo/list-editor.js";
import { button, download, fill, h } from "../dom.js";
import { proposeRoute, setLoadList, takeList } from "../state/lists.js";
import { fileDrop } from "../widgets/file-drop.js";
import { actions, card, heading, onward } from "../widgets/notices.js";

/** @typedef {import("../state/draft.js").Draft} Draft */

export const LIST_KINDS = "Excel, CSV, COPRAR, BAPLIE or MOVINS";

/** @param {Draft} draft */
export function cargoStep(draft) {
  return [
    heading("Cargo", "Drop your load list as it is, and check how each column was understood."),
    card("Load list", listPart(draft, "cargo")),
    card("Cargo on board", listPart(draft, "on_board")),
    actions(onward(draft, "route", "Next: route")),
  ];
}

/**
 * @param {Draft} draft
 * @param {"cargo" | "on_board"} role
 */
function listPart(draft, role) {
  const { work } = draft;
  const shown = h("div");
  const changed = () => draft.change(() => proposeRoute(work));
  /** @param {import("../types").Source | null} source */
  const set = (source) => {
    if (role === "cargo") setLoadList(work, source);
    else work.on_board = source;
    changed();
    render();
  };
  const take = async (/** @type {File} */ file) => set(await takeList(file, file.name));
  const example = async () => download("example-list.csv", (await call("GET", "examples")).load_list);
  function render() {
    const source = work[role];
    if (source)
      fill(
        shown,
        listEditor(source, changed, () => set(null)),
      );
    else if (role === "cargo")
      fill(shown, actions(button("Download an example list", example, { class: "quiet" })));
    else
      fill(
        shown,
        h(
          "p",
          { class: "help" },
          "Optional. These boxes keep their slots, and the rest is planned round them.",
        ),
      );
  }
  render();
  const drop =
    role === "cargo"
      ? fileDrop("Your load list", LIST_KINDS, take)
      : fileDrop("An arrival bay plan", "BAPLIE", take);
  return h("div", { id: role }, drop, shown);
}
