/** The Send step: the files for the terminals and the ship. Only a valid plan of the present voyage is sent. */

import { call, problemsOf } from "../api.js";
import { button, download, fill, h } from "../dom.js";
import { currentVersion } from "../state/history.js";
import { setLocode } from "../state/lists.js";
import { currentStowage } from "../state/stowage.js";
import { isOutdated } from "../state/voyage.js";
import { control, form } from "../widgets/fields.js";
import { actions, card, heading, listed, noPlanYet, notice, onward, row, table } from "../widgets/notices.js";
import { runStatus } from "../widgets/run-status.js";
import { counted } from "../wording.js";

/** @typedef {import("../state/draft.js").Draft} Draft */
/** @typedef {import("../state/stowage.js").Stowage} Stowage */
/** @typedef {{name: string, base64: string}} SentFile */

const FORMATS = [
  ["baplie", "BAPLIE", "The bay plan on leaving each port"],
  ["movins", "MOVINS", "What each terminal is to load, and where"],
  ["csv", "Slot list", "Every box in loading order, for Excel"],
  ["report", "Report", "Bay plans and stability sheets, to print"],
  ["changes", "Changes", "What differs from the plan before"],
  ["plan", "Plan file", "For Riverstow and other programs"],
];
/** @type {import("../widgets/fields.js").Field[]} */
const PARTICULARS = [
  { key: "sender", label: "Sender", type: "text", hint: "RIVERSTOW" },
  { key: "recipient", label: "Recipient", type: "text", hint: "each port" },
  { key: "carrier", label: "Carrier", type: "text" },
  { key: "voyage_number", label: "Voyage number", type: "text", hint: "the voyage's name" },
  { key: "vessel_name", label: "Ship's name", type: "text", hint: "as under Ship" },
];

/**
 * @param {Draft} draft
 * @param {AbortSignal} signal
 */
export function sendStep(draft, signal) {
  const title = heading("Send", "Download the files for the terminals and the ship.");
  if (!currentVersion(draft.work)) return [title, noPlanYet(draft)];
  const page = h("div");
  const render = async () => {
    const stowage = await currentStowage(draft.work);
    const { violations, warnings } = await stowage.check();
    const isBarred = violations.length > 0 || isOutdated(draft.work);
    const broken = notice(
      "bad",
      "This plan cannot be sent, because it breaks the rules.",
      listed(violations.map(({ message }) => message)),
      actions(onward(draft, "stow", "Mend or repair it")),
    );
    const outdated = notice("bad", "This plan cannot be sent until it is updated.");
    const valid = notice("good", "The plan is valid on every leg.");
    fill(
      page,
      violations.length ? broken : isBarred ? outdated : valid,
      !isBarred &&
        warnings.length > 0 &&
        notice("warning", counted(warnings.length, "warning"), listed(warnings)),
      h("div", { class: "beside" }, downloads(draft, stowage, isBarred), particulars(draft, stowage)),
    );
  };
  draft.addEventListener("version", render, { signal });
  render();
  return [title, runStatus(draft, signal), page];
}

/**
 * The calls, and the earlier ports at which the cargo on board was loaded.
 * @param {Stowage} stowage
 * @returns {string[]}
 */
const namedPorts = ({ ports, boxes }) => [
  ...new Set([...ports, ...boxes.flatMap((box) => box.loaded_at ?? [])]),
];

/**
 * @param {Draft} draft
 * @param {Stowage} stowage
 */
function particulars(draft, stowage) {
  const given = draft.work.particulars;
  const lines = namedPorts(stowage).map((port) => {
    const keep = (/** @type {string} */ key) => (/** @type {string | undefined} */ value) => {
      given[key] = { ...given[key], [port]: key === "locodes" ? value?.toUpperCase() : value };
      draft.change();
    };
    const isCall = draft.work.voyage.ports.includes(port);
    const setCode = isCall ? (/** @type {string} */ code) => setLocode(draft, port, code) : keep("locodes");
    const code = control({ key: "", label: "", type: "text" }, locodeOf(draft, port), setCode, {
      "aria-label": `UN/LOCODE of ${port}`,
      size: 7,
    });
    const leaves = stowage.ports.slice(0, -1).includes(port);
    const time = control({ key: "", label: "", type: "moment" }, given.departs?.[port], keep("departs"), {
      "aria-label": `Departure from ${port}`,
    });
    return row(h("bdi", {}, port), code, leaves && time);
  });
  return card(
    "For BAPLIE and MOVINS",
    table("Ports", ["Port", "UN/LOCODE", "Departs"], lines),
    form(given, PARTICULARS, () => draft.change()),
  );
}

/**
 * @param {Draft} draft
 * @param {string} port
 */
const locodeOf = ({ work }, port) => work.voyage.locodes?.[port] ?? work.particulars.locodes?.[port];

/**
 * An unedited plan goes as the solver made it, with its bounds.
 * @param {Draft} draft
 * @param {Stowage} stowage
 * @param {string} format
 */
function exportRequest(draft, stowage, format) {
  const { voyage, particulars } = draft.work;
  /** @type {(ports: string[], value: (port: string) => unknown) => object} */
  const byPort = (ports, value) => Object.fromEntries(ports.map((port) => [port, value(port)]));
  const locodes = byPort(namedPorts(stowage), (port) => locodeOf(draft, port));
  const departs = byPort(stowage.ports.slice(0, -1), (port) => particulars.departs?.[port]);
  const [key, content] = stowage.isEdited ? ["stowage", stowage.request()] : ["plan", stowage.plan];
  const named = { ...content, voyage: { ...content.voyage, name: voyage.name } };
  return { format, [key]: named, particulars: { ...particulars, locodes, departs } };
}

/** @param {SentFile} file */
function save({ name, base64 }) {
  download(
    name,
    Uint8Array.from(atob(base64), (character) => character.charCodeAt(0)),
  );
}

/**
 * @param {Draft} draft
 * @param {Stowage} stowage
 * @param {boolean} disabled
 */
function downloads(draft, stowage, disabled) {
  const outcome = h("div", { id: "sent", "aria-live": "polite" });
  /** @type {(format: string, label: string) => Promise<void>} */
  const send = async (format, label) => {
    fill(outcome, h("p", { class: "working" }, `Writing the ${label}…`));
    try {
      const { files, archive, notes } = await call("POST", "exports", exportRequest(draft, stowage, format));
      const whole = archive ?? files[0];
      if (whole) save(whole);
      const singly =
        archive &&
        actions(
          files.map((/** @type {SentFile} */ file) =>
            button(file.name, () => save(file), { class: "quiet" }),
          ),
        );
      fill(
        outcome,
        notice(
          "good",
          whole ? `Downloaded ${whole.name}` : "There is nothing to send.",
          listed(notes),
          singly,
        ),
      );
    } catch (error) {
      const asked = (/** @type {string} */ problem) =>
        problem.replace(
          /^\w+: (BAPLIE needs the UN\/LOCODE of ".*?"\.) Add .*/,
          "$1 Give it in the table of ports.",
        );
      fill(outcome, notice("bad", `${label} could not be written.`, listed(problemsOf(error).map(asked))));
    }
  };
  const items = FORMATS.filter(([format]) => format !== "changes" || stowage.plan.changes).map(
    ([format, label, purpose]) =>
      h(
        "li",
        {},
        button(label, () => send(format, label), { class: format === "baplie" && "primary", disabled }),
        purpose,
      ),
  );
  return card("Download", h("ul", { class: "downloads" }, items), outcome);
}
