/** A plan with the planner's edits: where each box stands. Whether it may stand there is for the service to say. */

import { call, storeFile } from "../api.js";
import { currentVersion } from "./history.js";

/** @typedef {import("../types").Box} Box */
/** @typedef {import("../types").Place} Place */
/** @typedef {import("../types").Plan} Plan */
/** @typedef {import("../types").Version} Version */

/** @type {Map<string, Plan>} */
const plans = new Map();
const MOST_PLANS_HELD = 8;

/**
 * @param {string} id
 * @param {Plan} plan
 */
function hold(id, plan) {
  plans.set(id, plan);
  if (plans.size > MOST_PLANS_HELD) plans.delete(plans.keys().next().value);
  return plan;
}

/** @param {Plan} plan */
export async function storePlan(plan) {
  const id = await storeFile(plan);
  hold(id, plan);
  return id;
}

/**
 * The stowage of the version that is current once its plan has been fetched.
 * @param {import("../types").Work} work
 * @returns {Promise<Stowage>}
 */
export async function currentStowage(work) {
  for (;;) {
    const version = /** @type {Version} */ (currentVersion(work));
    const plan = plans.get(version.plan);
    if (plan) return new Stowage(plan, version);
    hold(version.plan, await call("GET", `files/${version.plan}`));
  }
}

/**
 * The slot for a box of this length in that place: bay 06 holds a long box, and 05 and 07 a short one each.
 * @param {Box} box
 * @param {string} slot
 */
export function slotFor(box, slot) {
  const bay = Number(slot.slice(0, 3));
  const long = 4 * Math.floor(bay / 4) + 2;
  return withBay(slot, box.length_ft > 20 ? long : bay % 2 ? bay : long - 1);
}

/**
 * @param {string} slot
 * @param {number} bay
 */
export const withBay = (slot, bay) => String(bay).padStart(3, "0") + slot.slice(3);

/** Boxes are known by their position in `boxes`, which no edit changes. An edit returns the next version. */
export class Stowage {
  /**
   * @param {Plan} plan
   * @param {Version} version
   */
  constructor(plan, version) {
    this.plan = plan;
    this.version = version;
    this.ports = plan.voyage.ports;
    const unstowed = (/** @type {Box[]} */ rows) =>
      rows.flatMap(({ count = 1, cause, slot, ...box }) => Array(count).fill(box));
    /** @type {Box[]} */
    this.boxes = [
      ...plan.containers.map(({ slot, restows, ...box }) => box),
      ...unstowed(plan.left_ashore ?? []),
    ];
    this.firstHeld = this.boxes.length;
    this.boxes.push(...unstowed(version.held));
    this.arrivals = new Set(plan.voyage.cargo.map((row) => row.slot));
  }

  get isEdited() {
    const { moves, pins, tanks, held } = this.version;
    return [moves, pins, tanks, held].some((edits) => Object.keys(edits).length > 0);
  }

  /**
   * @param {number} box
   * @returns {Place | null} null on the quay
   */
  place(box) {
    if (box in this.version.moves) return this.version.moves[box];
    const planned = this.plan.containers[box];
    return planned ? { slot: planned.slot, restows: planned.restows } : null;
  }

  /** @param {number} box */
  arrivesOnBoard(box) {
    const planned = this.plan.containers[box];
    return planned?.from === this.ports[0] && this.arrivals.has(planned.slot);
  }

  /** @param {number} box */
  isPinned(box) {
    return this.version.pins[box] ?? Boolean(this.boxes[box].pin);
  }

  /**
   * @param {number} box
   * @param {number} leg
   */
  sailsOn(box, leg) {
    return this.firstLeg(box) <= leg && leg < this.ports.indexOf(this.boxes[box].to);
  }

  /** @param {number} box */
  firstLeg(box) {
    return this.ports.indexOf(this.boxes[box].from);
  }

  /**
   * @param {Place} place
   * @param {number} leg
   */
  #stay(place, leg) {
    return place.restows?.filter(({ at }) => this.ports.indexOf(at) <= leg).at(-1) ?? place;
  }

  /**
   * @param {number} box
   * @param {number} leg
   */
  slotOn(box, leg) {
    const place = this.place(box);
    return place && this.#stay(place, leg).slot;
  }

  /**
   * @param {string} slot
   * @param {number} leg
   */
  boxesIn(slot, leg) {
    return [...this.boxes.keys()].filter((box) => this.slotOn(box, leg) === slot && this.sailsOn(box, leg));
  }

  get quay() {
    return [...this.boxes.keys()].filter((box) => !this.place(box));
  }

  /**
   * Gives each box another slot, or the quay. Of a restowed box, only its stay on this leg moves.
   * @param {string} label
   * @param {number} leg
   * @param {[number, string | null][]} targets
   * @returns {Version}
   */
  moved(label, leg, targets) {
    const moves = { ...this.version.moves };
    for (const [box, slot] of targets) {
      const place = structuredClone(this.place(box)) ?? { slot: "" };
      if (slot) this.#stay(place, leg).slot = slotFor(this.boxes[box], slot);
      moves[box] = slot ? place : null;
    }
    // Each further box on the quay has to be agreed to, so that none is forgotten there.
    const putsOneAshore = targets.some(([, slot]) => !slot);
    return { ...this.version, label, moves, leave_ashore: this.version.leave_ashore && !putsOneAshore };
  }

  /**
   * @param {number} leg
   * @returns {string[]}
   */
  fullTanks(leg) {
    const port = this.ports[leg];
    const planned = this.plan.ballast?.legs.find((one) => one.from === port)?.full ?? [];
    const names = (this.plan.voyage.vessel.tanks ?? []).map(
      (/** @type {{name: string}} */ tank) => tank.name,
    );
    return names.filter(
      (/** @type {string} */ name) => this.version.tanks[port]?.[name] ?? planned.includes(name),
    );
  }

  /** The plan's voyage, with the boxes that were held back, and each tank that was set by hand fixed so. */
  #voyage() {
    const { voyage } = this.plan;
    const legs = new Map(voyage.legs?.map((leg) => [leg.from, leg]));
    for (const [from, tanks] of Object.entries(this.version.tanks)) {
      const states = Object.entries(tanks).map(([name, isFull]) => [name, isFull ? "full" : "empty"]);
      const leg = legs.get(from);
      legs.set(from, { ...leg, from, tanks: { ...leg?.tanks, ...Object.fromEntries(states) } });
    }
    return { ...voyage, legs: [...legs.values()], cargo: [...voyage.cargo, ...this.version.held] };
  }

  /**
   * The stowage as the service takes it.
   * @param {{pinEdits?: boolean}} how with `pinEdits`, every box that was moved by hand is pinned too
   */
  request({ pinEdits = false } = {}) {
    const { moves, leave_ashore } = this.version;
    const stowed = [...this.boxes.keys()].filter((box) => this.place(box));
    const isEdit = (/** @type {number} */ box) =>
      box in moves && !moves[box]?.restows?.length && !this.arrivesOnBoard(box);
    const staysPut = (/** @type {number} */ box) => this.isPinned(box) || (pinEdits && isEdit(box));
    return {
      voyage: this.#voyage(),
      containers: stowed.map((box) => ({ ...this.boxes[box], ...this.place(box) })),
      options: { segregation: this.plan.options?.segregation ?? "off", leave_ashore },
      ballast: { legs: this.ports.slice(0, -1).map((from, leg) => ({ from, full: this.fullTanks(leg) })) },
      pinned: stowed.flatMap((box, position) => (staysPut(box) ? [position] : [])),
      quay: this.quay.filter((box) => box in moves || box >= this.firstHeld).map((box) => this.boxes[box]),
    };
  }

  /**
   * @param {{view: string, leg: number}} [draw]
   * @returns {Promise<import("../types").Verdict>}
   */
  check(draw) {
    return call("POST", "checks", { ...this.request(), draw });
  }
}
