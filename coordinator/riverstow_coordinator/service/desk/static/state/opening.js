/** Starting a draft from something that exists: the example, a voyage, or a plan. */

import { call, storeFile } from "../api.js";
import { Draft } from "./draft.js";
import { addVersion, unedited } from "./history.js";
import { blankSource, takeList } from "./lists.js";
import { storePlan } from "./stowage.js";
import { fingerprint } from "./voyage.js";

/** The example is so full that it needs shared stacks, so their level starts at once. */
const EXAMPLE_OPTIONS = { time_limit: 4, gap: 0.02, sharing: "always" };

export async function exampleDraft() {
  const { voyage, load_list } = await call("GET", "examples");
  const cargo = await takeList(new Blob([load_list]), "example-list.csv");
  return Draft.create({ voyage, cargo, own_route: true, options: { ...EXAMPLE_OPTIONS } });
}

/**
 * @param {import("../types").Voyage} voyage
 * @param {Partial<import("../types").Work>} [more]
 */
export async function draftOfVoyage({ cargo: rows, ...voyage }, more = {}) {
  const cargo = { ...blankSource(await storeFile(rows), "the voyage's cargo"), grid_bays: true };
  return Draft.create({ voyage, cargo, own_route: true, ...more });
}

/** @param {import("../types").Plan} plan */
export async function draftOfPlan(plan) {
  const { keep, ...unkept } = plan.voyage;
  if (plan.rules === "paper") {
    const problems = [
      "That plan follows the paper's rules, which give no slots. Plan the voyage here instead.",
    ];
    return draftOfVoyage(unkept, { failure: { kind: "plan", problems } });
  }
  const options = { sharing: "never", segregation: "off", ...plan.options, level: null, all_levels: false };
  if (plan.level === null) {
    const problems = [plan.reason ?? "No plan was found."];
    return draftOfVoyage(plan.voyage, { options, failure: { kind: "plan", problems } });
  }
  const draft = await draftOfVoyage(unkept, { options });
  const { work } = draft;
  const origin = { label: "the plan", plan: await storePlan(plan), held: [], inputs: fingerprint(work) };
  addVersion(draft, unedited({ ...origin, cargo: structuredClone(work.cargo) }, plan));
  return draft;
}
