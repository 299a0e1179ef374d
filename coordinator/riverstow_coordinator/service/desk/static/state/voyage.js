/** The voyage that a draft describes. */

import { call, Refusal } from "../api.js";
import { currentVersion } from "./history.js";

/** @typedef {import("../types").Work} Work */

/** @param {import("../types").Source | null} source */
function stored(source) {
  if (!source) return null;
  const { file, name, settings, ports, grid_bays } = source;
  return { file, name, settings, ports, grid_bays };
}

/**
 * A port that has become the last keeps its limits in the draft, in case it is moved back.
 * @param {Work} work
 */
function partsOf({ voyage, cargo, on_board, from_port }) {
  const legs = (voyage.legs ?? []).filter(
    (leg) => leg.from !== voyage.ports.at(-1) && Object.keys(leg).length > 1,
  );
  return { voyage: { ...voyage, legs }, cargo: stored(cargo), on_board: stored(on_board), from_port };
}

/**
 * What must still be given before there is a voyage, each with the step that takes it.
 * @param {Work} work
 */
export function lacking({ voyage, cargo, on_board }) {
  return [
    ...(voyage.vessel ? [] : [{ step: "ship", text: "Choose a ship" }]),
    ...(cargo || on_board ? [] : [{ step: "cargo", text: "Add a load list" }]),
    ...(voyage.ports.length > 1 ? [] : [{ step: "route", text: "Give the ports" }]),
  ];
}

/**
 * Has the service put the voyage together. Throws a Refusal with all that is wrong.
 * @param {Work} work
 * @returns {Promise<import("../types").Voyage>}
 */
export async function assemble(work) {
  const problems = lacking(work).map(({ text }) => `${text} first.`);
  if (problems.length) throw new Refusal(0, { problems });
  return call("POST", "voyages", partsOf(work));
}

/**
 * Changes whenever something that bears on the stowage does.
 * @param {Work} work
 */
export function fingerprint(work) {
  const parts = partsOf(work);
  const { name, locodes, warnings, keep, ...voyage } = parts.voyage;
  const text = JSON.stringify([{ ...parts, voyage }, work.options.segregation ?? "imdg"], withSortedKeys);
  let hash = 0xcbf29ce484222325n;
  for (let index = 0; index < text.length; index += 1) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(text.charCodeAt(index))) * 0x100000001b3n);
  }
  return hash.toString(16);
}

/**
 * @param {string} _key
 * @param {unknown} value
 */
function withSortedKeys(_key, value) {
  if (value === null || typeof value !== "object" || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1)));
}

/**
 * Whether the ship, the cargo or the route has changed since the plan was made.
 * @param {Work} work
 */
export function isOutdated(work) {
  const version = currentVersion(work);
  return version !== undefined && version.inputs !== fingerprint(work);
}
