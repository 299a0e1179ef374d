/** Taking in a load list, and remembering the planner's corrections for the next of its layout. */

import { call, Refusal, storeFile } from "../api.js";
import { UNNAMED } from "./draft.js";

/** @typedef {import("../types").Source} Source */
/** @typedef {import("../types").Work} Work */

/**
 * @param {Blob} content
 * @param {string} name
 * @returns {Promise<Source>}
 */
export async function takeList(content, name) {
  const source = blankSource(await storeFile(content), name);
  const { account } = await readList(source);
  source.layout = account.layout;
  if (source.layout) {
    /** @type {import("../types").Corrections} */
    const known = await call("GET", `layouts/${source.layout}`);
    const settings = Object.fromEntries(Object.entries(known.settings).filter(([, value]) => isGiven(value)));
    Object.assign(source, known, { settings, remembered: isGiven(settings) || isGiven(known.ports) });
    if (isGiven(settings)) await readList(source);
  }
  return source;
}

/**
 * @param {string} file
 * @param {string} name
 * @returns {Source}
 */
export function blankSource(file, name) {
  const shortName = name.trim().slice(-200) || "list";
  return {
    file,
    name: shortName,
    settings: {},
    ports: {},
    locodes: {},
    layout: null,
    calls: [],
    destinations: [],
    remembered: false,
  };
}

/** @param {unknown} value */
function isGiven(value) {
  return value !== null && (typeof value !== "object" || Object.keys(value).length > 0);
}

/**
 * Reads a stored list with its settings, and notes its ports. A list with problems is returned too.
 * @param {Source} source
 * @returns {Promise<import("../types").Reading>}
 */
export async function readList(source) {
  const query = new URLSearchParams({ file: source.file, settings: JSON.stringify(source.settings) });
  const reading = await call("POST", `lists?${query}`).catch((error) => {
    if (error instanceof Refusal && error.answer.account) return error.answer;
    throw error;
  });
  source.calls = reading.ports;
  const bound = new Set(reading.cargo.map((/** @type {import("../types").Box} */ box) => box.to));
  source.destinations = source.calls.filter((port) => bound.has(port));
  return reading;
}

/**
 * The sheet and the load port belong to one file, so they are not remembered.
 * @param {Source | null} source
 */
export async function remember(source) {
  if (!source?.layout) return;
  const { sheets, load_port, ...settings } = source.settings;
  await call("PUT", `layouts/${source.layout}`, { settings, ports: source.ports, locodes: source.locodes });
}

/**
 * Sets or clears a port's UN/LOCODE, and offers it for later lists too.
 * @param {import("./draft.js").Draft} draft
 * @param {string} port
 * @param {string | undefined} typed
 */
export function setLocode(draft, port, typed) {
  const { voyage, cargo } = draft.work;
  const code = typed?.replace(/\s/g, "").toUpperCase();
  voyage.locodes ??= {};
  for (const codes of [voyage.locodes, cargo?.locodes ?? {}]) {
    if (code) codes[port] = code;
    else delete codes[port];
  }
  draft.change();
  if (!code || code.length === 5) remember(cargo);
}

/**
 * The ports that the lists name and the route lacks. Those astern, where cargo on board came from, are no calls.
 * @param {Work} work
 */
export function unroutedPorts({ voyage, cargo, on_board }) {
  const key = (/** @type {string} */ port) => port.replace(/\s/g, "").toLowerCase();
  const known = new Set([...voyage.ports, ...Object.values(voyage.locodes ?? {})].map(key));
  const named = [
    ...(cargo ? cargo.calls.map((port) => ownName(cargo, port)) : []),
    ...(on_board ? on_board.destinations.map((port) => ownName(on_board, port)) : []),
  ];
  return named.filter((port) => !known.has(key(port)) && known.add(key(port)));
}

/**
 * @param {Source} source
 * @param {string} port as the list spells it
 */
export const ownName = (source, port) => (Object.hasOwn(source.ports, port) ? source.ports[port] : port);

/**
 * Takes the route from the lists, unless the planner has settled it.
 * @param {Work} work
 */
export function proposeRoute(work) {
  if (work.own_route) return;
  const { voyage, cargo } = work;
  const known = { ...cargo?.locodes, ...voyage.locodes };
  voyage.ports = [];
  voyage.locodes = {};
  for (const lists of [{ on_board: null }, {}]) {
    voyage.ports.push(...unroutedPorts({ ...work, ...lists }));
    voyage.locodes = Object.fromEntries(
      Object.entries(known).filter(([port]) => voyage.ports.includes(port)),
    );
  }
}

/**
 * The warnings that a voyage carries are about its former list. A voyage without a name takes the list's.
 * @param {Work} work
 * @param {Source | null} source
 */
export function setLoadList(work, source) {
  const { warnings, ...voyage } = work.voyage;
  if (source && voyage.name === UNNAMED) voyage.name = source.name.replace(/(?<=\S)\.\w+$/, "");
  Object.assign(work, { voyage, cargo: source });
}
