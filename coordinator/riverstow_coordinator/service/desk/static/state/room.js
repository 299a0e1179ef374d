/** Asks the service how many more boxes fit, which takes a batch or two of its own. */

import { call, pause } from "../api.js";
import { randomId } from "./draft.js";
import { exportedStowage } from "./exporting.js";
import { POLL_MS, PRIORITY } from "./planning.js";

/**
 * Returns the room in the current version, or null if `signal` ends first. The batch is then cancelled.
 * @param {import("../types").Work} work
 * @param {import("../types").Fields} offer
 * @param {AbortSignal} signal
 * @returns {Promise<import("../types").Room | null>}
 */
export async function findRoom(work, offer, signal) {
  const question = { ...(await exportedStowage(work)), offer };
  let answer = await call("POST", "room", question);
  let best = answer;
  while (answer.batch) {
    const name = `Room: ${work.voyage.name}`.slice(0, 200);
    const planned = await planOf({ ...answer.batch, name, priority: PRIORITY }, signal);
    if (!planned) return null;
    answer = await call("POST", "room", { ...question, planned });
    if (answer.boxes >= best.boxes) best = answer;
  }
  return best;
}

/**
 * Returns the plan of a batch's one voyage, or null if `signal` ends first.
 * @param {import("../types").Fields} batch
 * @param {AbortSignal} signal
 */
async function planOf(batch, signal) {
  const { id } = await call("POST", "batches", batch, { "Idempotency-Key": `room-${randomId()}` });
  for (; !signal.aborted; await pause(POLL_MS)) {
    const [{ status }] = (await call("GET", `batches/${id}/voyages`)).items;
    if (status !== "waiting" && status !== "running") return call("GET", `batches/${id}/voyages/0/plan`);
  }
  await call("POST", `batches/${id}/cancel`);
  return null;
}
