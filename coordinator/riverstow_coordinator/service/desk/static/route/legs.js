/** The limits of a leg, and the water levels that its shoals and bridges follow. */

import { fill, h } from "../dom.js";
import { form, labelled, recordTable, setAt } from "../widgets/fields.js";
import { pastedTable } from "../widgets/pasted-table.js";

/** @typedef {import("../widgets/fields.js").Field} Field */
/** @typedef {import("../types").Work} Work */
/** @typedef {import("../types").Fields} Fields */

const hint = "no limit";
/** @type {Field[]} */
const AFLOAT = [
  { key: "max_draught_m", label: "Draught, m", hint },
  { key: "max_air_draught_m", label: "Bridge above water, m", hint },
];
/** @type {Field[]} */
const BY_CARGO = [
  { key: "max_cargo_t", label: "Cargo for the draught, t", hint },
  { key: "max_stack_height_m", label: "Bridge above hold floor, m", hint },
];
/** @type {Field[]} */
const OTHERS = [
  { key: "min_trim_difference_t", label: "Least trim, t", hint: "as the ship" },
  { key: "max_trim_difference_t", label: "Most trim, t", hint: "as the ship" },
  { key: "max_blind_m", label: "Most blind distance, m", hint: "as the ship" },
];
/** @type {Field} */
const GAUGE = { key: "gauge", label: "Gauge", type: "text" };
/** @type {Field} */
const NAME = { key: "name", label: "Name", type: "text" };
/** @type {[key: string, title: string, noun: string, fields: Field[]][]} */
const LISTS = [
  ["shoals", "Shoals", "shoal", [GAUGE, { key: "plus_m", label: "Reading plus, m" }, NAME]],
  [
    "bridges",
    "Bridges",
    "bridge",
    [
      NAME,
      GAUGE,
      { key: "clearance_m", label: "Clearance, m" },
      { key: "at_reading_m", label: "At a reading of, m" },
    ],
  ],
  [
    "weights",
    "Fuel and stores",
    "weight",
    [
      NAME,
      { key: "weight_t", label: "Weight, t" },
      { key: "height_m", label: "Above keel, m" },
      { key: "x_m", label: "Forward, m" },
      { key: "y_m", label: "To starboard, m" },
      { key: "free_surface_tm", label: "Free surface, t·m" },
    ],
  ],
];

/**
 * Draught and bridge: in metres of water for a ship whose draught is known, or else in terms of its cargo.
 * @param {Work} work
 */
export function mainLimits({ voyage: { vessel } }) {
  return vessel?.hull || vessel?.stability?.draughts ? AFLOAT : BY_CARGO;
}

/**
 * @param {Work} work
 * @param {import("../types").Leg} leg
 * @param {string} next the port that it leads to
 * @param {() => void} changed
 */
export function legDetails(work, leg, next, changed) {
  const rest = [...AFLOAT, ...BY_CARGO].filter((field) => !mainLimits(work).includes(field));
  const lists = LISTS.map(([key, title, noun, fields]) => [
    h("h4", {}, title),
    recordTable(noun, leg[key], fields, (records) => {
      setAt(leg, key, records);
      changed();
    }),
  ]);
  const names = work.voyage.vessel?.tanks?.map((/** @type {Fields} */ tank) => tank.name) ?? [];
  const tanks = [...new Set([...names, ...Object.keys(leg.tanks ?? {})])].map((name) => {
    /** @type {Field} */
    const field = {
      key: name,
      label: name,
      choices: [
        [undefined, "as the plan needs"],
        ["full", "full"],
        ["empty", "empty"],
      ],
    };
    return labelled(field, leg.tanks?.[name], (state) => {
      const { [name]: former, ...fixed } = leg.tanks ?? {};
      if (state) fixed[name] = state;
      setAt(leg, "tanks", Object.keys(fixed).length ? fixed : undefined);
      changed();
    });
  });
  return [
    h("h3", {}, `From ${leg.from} to ${next}`),
    form(leg, [...rest, ...OTHERS], changed),
    lists,
    tanks.length > 0 && [h("h4", {}, "Ballast tanks"), h("div", { class: "fields" }, tanks)],
  ];
}

/**
 * @param {Work} work
 * @param {() => void} changed
 */
export function waterLevels(work, changed) {
  const readings = h("div");
  const set = (/** @type {Fields | undefined} */ gauges) => {
    setAt(work.voyage, "gauges", gauges);
    changed();
  };
  const render = () => {
    const records = Object.entries(work.voyage.gauges ?? {}).map(([gauge, metres]) => ({ gauge, metres }));
    const write = (/** @type {Fields[] | undefined} */ given) =>
      set(given && Object.fromEntries(given.map(({ gauge = "", metres = null }) => [gauge, metres])));
    fill(readings, recordTable("gauge", records, [GAUGE, { key: "metres", label: "Reading, m" }], write));
  };
  const take = (/** @type {Fields} */ gauges) => {
    set(gauges);
    render();
  };
  render();
  return h(
    "details",
    { class: "card", open: Boolean(work.voyage.gauges) },
    h("summary", {}, "Water levels"),
    h("p", { class: "help" }, "A leg's shoals and bridges, under More, follow these readings."),
    readings,
    pastedTable("gauges", "water levels", "Gauge, Reading", take),
  );
}
