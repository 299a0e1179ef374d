/** The fields of a vessel file, as a form. */

import { button, fill, h } from "../dom.js";
import { form, recordTable, setAt, valueAt } from "../widgets/fields.js";
import { card, row, table } from "../widgets/notices.js";
import { pastedTable } from "../widgets/pasted-table.js";
import { counted } from "../wording.js";

/** @typedef {import("../widgets/fields.js").Field} Field */
/** @typedef {import("../types").Fields} Fields */

/** @type {Record<string, Field[]>} */
const FIELDS = {
  size: [
    { key: "name", label: "Name", type: "text" },
    { key: "bays", label: "Bays of 40 ft" },
    { key: "rows", label: "Rows" },
    { key: "tiers", label: "Tiers" },
  ],
  limits: [
    { key: "stack_weight_t", label: "Stack weight, t" },
    { key: "twenty_ft_weight_t", label: "20 ft column weight, t", hint: "no limit" },
    { key: "max_heel_difference_t", label: "Heel in a bay, t" },
    { key: "max_ship_heel_difference_t", label: "Heel of the ship, t", hint: "no limit" },
    { key: "min_trim_difference_t", label: "Least trim, t" },
    { key: "max_trim_difference_t", label: "Most trim, t" },
    { key: "max_free_tiers", label: "Most tiers standing free", hint: "no limit" },
  ],
  holds: [
    { key: "half_bays", label: "Lone 20 ft bays", type: "numbers", hint: "such as 1; 27" },
    { key: "bulkheads_after", label: "Bulkheads after bays", type: "numbers", hint: "such as 10; 18" },
    { key: "bay_numbers", label: "The ship's own bay numbers", type: "numbers", hint: "2; 6; 10; …" },
    {
      key: "first_deck_tier",
      label: "First deck tier",
      choices: [
        [undefined, "none"],
        [80, "80"],
        [82, "82"],
      ],
    },
    { key: "hold_tiers", label: "Tiers below deck" },
    { key: "call_sign", label: "Call sign", type: "text" },
    { key: "eni_number", label: "ENI number", type: "text" },
    { key: "imo_number", label: "IMO number", type: "text" },
  ],
  book: [
    { key: "stability.lightship_t", label: "Lightship, t" },
    { key: "stability.lightship_kg_m", label: "Lightship KG, m" },
    { key: "stability.floor_height_m", label: "Hold floor above keel, m" },
    { key: "stability.kg_margin_m", label: "KG kept in hand, m", hint: "0" },
    { key: "stability.box_centre", label: "A box's centre, % of height", hint: "50", scale: 100 },
  ],
  hull: [
    { key: "hull.length_m", label: "Length, m" },
    { key: "hull.row_pitch_m", label: "Row pitch, m" },
    { key: "hull.lightship_lcg_m", label: "Lightship LCG, m" },
    {
      key: "hull.bay_centres_m",
      label: "Bay centres from the bow, m",
      type: "numbers",
      hint: "38; 25.5; 13; …",
    },
    { key: "hull.max_list_deg", label: "Most list, °", hint: "no limit" },
    { key: "hull.min_trim_m", label: "Least trim, m", hint: "no limit" },
    { key: "hull.max_trim_m", label: "Most trim, m", hint: "no limit" },
    { key: "hull.min_gm_m", label: "Least GM, m", hint: "no limit" },
  ],
  sight: [
    { key: "hull.wheelhouse.x_m", label: "Wheelhouse forward, m" },
    { key: "hull.wheelhouse.eye_m", label: "Eye above keel, m" },
    { key: "hull.wheelhouse.lowered_top_m", label: "Lowered top above keel, m" },
    { key: "hull.bow_x_m", label: "Bow forward, m", hint: "half the length" },
    { key: "hull.max_blind_m", label: "Most blind distance, m", hint: "350" },
  ],
  tank: [
    { key: "name", label: "Name", type: "text" },
    { key: "capacity_t", label: "Capacity, t" },
    { key: "height_m", label: "Above keel, m" },
    { key: "x_m", label: "Forward, m" },
    { key: "y_m", label: "To starboard, m" },
  ],
};

/**
 * @typedef {object} BookTable
 * @property {string} key
 * @property {string} title
 * @property {string[]} headers
 * @property {(entry: Fields) => unknown[][]} lines the rows that one entry of the field is shown as
 */

const HYDROSTATICS = ["displacement_t", "draught_m", "km_m", "lcb_m", "lcf_m", "mct_tm_per_cm"];
/** @type {Record<string, BookTable>} */
const TABLES = {
  permissible_kg: {
    key: "stability.permissible_kg",
    title: "permissible KG",
    headers: ["Displacement, t", "KG, m"],
    lines: (pair) => [Object.values(pair)],
  },
  kg_curves: {
    key: "stability.kg_curves",
    title: "KG curves by stack height",
    headers: ["Stack height, m", "Displacement, t", "KG, m"],
    lines: (curve) =>
      curve.permissible_kg?.map?.((/** @type {Fields} */ pair) => [curve.up_to_m].concat(pair)) ?? [],
  },
  draughts: {
    key: "stability.draughts",
    title: "draughts",
    headers: ["Displacement, t", "Draught, m"],
    lines: (pair) => [Object.values(pair)],
  },
  hydrostatics: {
    key: "hull.hydrostatics",
    title: "hydrostatics",
    headers: ["Displacement, t", "Draught, m", "KM, m", "LCB, m", "LCF, m", "MCT, t·m/cm"],
    lines: (entry) => [HYDROSTATICS.map((key) => entry[key])],
  },
};

/**
 * @param {Fields} vessel
 * @param {() => void} changed
 */
export function shipForm(vessel, changed) {
  const fields = (/** @type {string} */ name) => form(vessel, FIELDS[name], changed);
  const bookTable = (/** @type {string} */ kind) => tableEditor(vessel, kind, changed);
  /** @type {(title: string, help: string, ...content: import("../types").Child[]) => HTMLElement} */
  const fold = (title, help, ...content) =>
    h("details", { class: "card" }, h("summary", {}, title), h("p", { class: "help" }, help), content);
  const tanks = recordTable("tank", Array.isArray(vessel.tanks) ? vessel.tanks : [], FIELDS.tank, (given) => {
    setAt(vessel, "tanks", given);
    changed();
  });
  const limits =
    "Heel is one side's weight less the other's, and trim is aft less fore. With a stability book, all are optional.";
  return [
    card("Size", fields("size")),
    card("Limits", h("p", { class: "help" }, limits), fields("limits")),
    fold(
      "Holds and numbers",
      "Bays count 2, 6, 10, … from the bow, and their halves 1, 3, 5, …",
      fields("holds"),
    ),
    fold(
      "Stability book",
      "Give the permissible KG, or curves by stack height, or both. Draughts are for a ship with no hydrostatics.",
      fields("book"),
      ["permissible_kg", "kg_curves", "draughts"].map(bookTable),
    ),
    fold(
      "Hull",
      "For list, trim, draught and air draught. Lengths are forward of midships.",
      fields("hull"),
      bookTable("hydrostatics"),
    ),
    fold(
      "Wheelhouse and sight",
      "These need the hull. A wheelhouse aft of midships is a negative length.",
      fields("sight"),
    ),
    fold(
      "Ballast tanks",
      "Each is left empty or filled. You can paste rows from Excel into the first cell.",
      tanks,
    ),
  ];
}

/**
 * @param {Fields} vessel
 * @param {string} kind
 * @param {() => void} changed
 */
function tableEditor(vessel, kind, changed) {
  const { key, title, headers, lines } = TABLES[kind];
  const shown = h("div");
  const set = (/** @type {unknown} */ value) => {
    setAt(vessel, key, value);
    changed();
    render();
  };
  function render() {
    const value = valueAt(vessel, key);
    const rows = (Array.isArray(value) ? value : []).flatMap((entry) => lines(entry ?? {}));
    const summary = h("summary", {}, counted(rows.length, "row"));
    const figures = table(
      title,
      headers,
      rows.map((cells) => row(...cells.map(String))),
    );
    const remove = button(`Remove the ${title}`, () => set(undefined), { class: "quiet" });
    fill(shown, value && h("details", {}, summary, figures, remove));
  }
  render();
  const columns = headers.map((header) => header.split(",")[0]).join(", ");
  return [h("h3", {}, `Table of ${title}`), shown, pastedTable(kind, title, columns, set)];
}
