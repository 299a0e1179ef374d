/** Figures and the service's messages, as a planner reads them. */

/** The desk's names for the options that the service's messages give as flags of the command line. */
const CONTROLS = new Map([
  ["--leave-ashore", "“Leave cargo ashore”"],
  ["--time-limit", "time limit"],
  ["--restows", "“Restows allowed”"],
  ["--sharing", "“Shared stacks”"],
  ["--segregation", "“Dangerous goods”"],
  ["--weight-unit", "“Weights are in”"],
  ["--weight-per", "“A weight is of”"],
  ["--decimal-mark", "“Decimal mark”"],
  ["--encoding", "“Text encoding”"],
  ["--sheet", "“Sheet”"],
  ["--load-port", "“Load port, if none is given”"],
  ["--size-code", "“Size codes”"],
  ["--box-weight", "“Box weights”"],
  ["--column", "the menus above the columns"],
  ["--on-board", "“Cargo on board”"],
  ["--from-port", "“Planning starts at”"],
  ["--gauges FILE", "“Water levels”"],
  ["--ports", "the route"],
  ["--carrier", "a carrier"],
  ["--departs", "a time of departure"],
  ["--vessel-name", "“Ship's name”"],
  ["--voyage-number", "“Voyage number”"],
]);

/** @param {string} message */
export function plain(message) {
  const text = message
    .replace(/^voyages\[0\]: /, "")
    .replace(/^cargo\[\d+\]\.\w+: /, "")
    .replace(/--column ("[^"]*"|\w+=("[^"]*"|[^\s,.;]*))/g, "--column")
    .replace(/\b([Gg])ive --column/g, (_, initial) => `${initial === "G" ? "U" : "u"}se --column`)
    .replace(/--gauges FILE|--[a-z][a-z-]+/g, (flag) => CONTROLS.get(flag) ?? flag);
  return text.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : noun.endsWith("x") ? "es" : "s"}`;
}

/** @param {number | null} share */
export const percent = (share) => (share === null ? "–" : `${(100 * share).toFixed(1)}%`);

/** @param {number} weight */
export const tonnes = (weight) => `${weight.toLocaleString("en", { maximumFractionDigits: 1 })} t`;

/** @param {{objective: number | null, bound: number | null}} result */
export function gapOf({ objective, bound }) {
  if (objective === null || bound === null) return null;
  return objective && (objective - bound) / objective;
}

/** @param {import("./types").Box} box */
export function kindOf(box) {
  const hazard = box.imdg_class ? `dangerous, class ${box.imdg_class}` : "dangerous";
  const facts = [
    `${box.length_ft} ft${box.high_cube ? " high cube" : ""}`,
    box.reefer && "reefer",
    box.empty && "empty",
    box.top_only && "top only",
    box.over_height_m && `${box.over_height_m} m over height`,
    (box.dangerous || box.imdg_class || box.un_number) && hazard,
  ];
  return facts.filter(Boolean).join(", ");
}

/** @param {import("./types").Box} box */
export const nameOf = (box) => box.id ?? `${box.length_ft} ft box of ${tonnes(box.weight_t)}`;
