/** Shows the draft and the step that the address names, and the bar that leads between the steps. */

import { problemsOf, watchConnection } from "./api.js";
import { byId, fill, h, keepClicksThroughRedraws, setTitle } from "./dom.js";
import { language, t, tc } from "./language.js";
import { Draft, saveLeftovers, shownName } from "./state/draft.js";
import { currentVersion } from "./state/history.js";
import { follow } from "./state/planning.js";
import { keepTicks } from "./state/ticks.js";
import { cargoStep } from "./steps/cargo.js";
import { changeStep } from "./steps/change.js";
import { batchPage, homePage } from "./steps/home.js";
import { planStep } from "./steps/plan.js";
import { roomStep } from "./steps/room.js";
import { routeStep } from "./steps/route.js";
import { sendStep } from "./steps/send.js";
import { shipStep } from "./steps/ship.js";
import { stowStep } from "./steps/stow.js";
import { showWeeks } from "./weeks/page.js";
import { alarm } from "./widgets/blocks.js";
import { languageSwitch } from "./widgets/language-switch.js";

/**
 * @typedef {object} Step
 * @property {string} name
 * @property {string} title
 * @property {(draft: Draft, signal: AbortSignal) => import("./types").Child} show `signal` ends with the step
 * @property {(work: import("./types").Work) => unknown} [isGiven] the draft opens at the first step that is not
 */

/** @type {Step[]} */
const STEPS = [
  { name: "ship", title: t("Ship"), show: shipStep, isGiven: (work) => work.voyage.vessel },
  { name: "cargo", title: t("Cargo"), show: cargoStep, isGiven: (work) => work.cargo ?? work.on_board },
  { name: "route", title: t("Route"), show: routeStep, isGiven: (work) => work.voyage.ports.length > 1 },
  { name: "plan", title: tc("step of the desk", "Plan"), show: planStep, isGiven: currentVersion },
  { name: "stow", title: t("Look and edit"), show: stowStep },
  { name: "change", title: tc("step of the desk", "Change"), show: changeStep },
  { name: "room", title: tc("step of the desk", "Room"), show: roomStep },
  { name: "send", title: tc("step of the desk", "Send"), show: sendStep },
];

/** @type {Draft | null} */
let draft = null;
let visit = new AbortController();

async function route() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const [, id, name] = location.hash.split("/");
  if (draft?.id !== id) {
    await draft?.close();
    draft = null;
    fill(byId("alarms"));
    const opened = id && id !== "weeks" ? await open(id) : null;
    if (signal.aborted) return;
    draft = opened;
    if (draft) {
      keepTicks(draft);
      follow(draft);
    }
  }
  if (draft) showStep(draft, STEPS.find((step) => step.name === name) ?? nextStep(draft.work), signal);
  else if (id === "weeks") showWeeks(name, signal);
  else showHome(signal);
  scrollTo(0, 0);
  byId("step").focus({ preventScroll: true });
}

/** @param {string} id */
async function open(id) {
  try {
    return await Draft.open(id);
  } catch (error) {
    alarm(problemsOf(error));
    return null;
  }
}

/** @param {import("./types").Work} work */
function nextStep(work) {
  return /** @type {Step} */ (STEPS.find((step) => !step.isGiven?.(work)));
}

/** @param {AbortSignal} signal */
function showHome(signal) {
  const query = new URLSearchParams(location.search);
  setTitle(t("Planner's desk"));
  byId("step").dataset.step = "home";
  fill(
    byId("draft-bar"),
    h("a", { class: "aside", href: `./?language=${language}` }, t("The night's batches")),
  );
  fill(byId("step"), query.has("batch") ? batchPage(query) : homePage(signal));
}

/**
 * @param {Draft} draft
 * @param {Step} step
 * @param {AbortSignal} signal
 */
function showStep(draft, step, signal) {
  const saved = h("span", { id: "saved", class: "aside" });
  const links = STEPS.map(({ title }) => h("a", {}, title));
  const name = h("input", {
    "aria-label": t("Voyage name"),
    maxlength: 200,
    oninput: () => {
      draft.work.voyage.name = name.value.trim() || draft.work.voyage.name;
      draft.change();
    },
  });
  const refresh = () => {
    setTitle(step.title, shownName(draft.work.voyage.name));
    saved.textContent = draft.isSaved ? tc("state of the draft", "Saved") : t("Saving…");
    if (document.activeElement !== name) name.value = shownName(draft.work.voyage.name);
    STEPS.forEach((one, index) => {
      links[index].href = draft.address(one.name);
      links[index].classList.toggle("done", draft.ticked.has(one.name));
    });
  };
  links[STEPS.indexOf(step)].setAttribute("aria-current", "step");
  for (const event of ["saving", "ticks"]) draft.addEventListener(event, refresh, { signal });
  refresh();
  const items = links.map((link) => h("li", {}, link));
  const steps = h("nav", { "aria-label": t("Steps") }, h("ol", {}, items));
  fill(byId("draft-bar"), name, steps, saved);
  byId("step").dataset.step = step.name;
  fill(byId("step"), step.show(draft, signal));
}

document.documentElement.lang = language === "zh" ? "zh-Hans" : language;
setTitle(t("Planner's desk"));
byId("banners").setAttribute("aria-label", t("Messages"));
byId("masthead").append(languageSwitch(() => draft?.saving));
fill(byId("step"), h("p", { class: "working late" }, t("Opening the desk…")));
addEventListener("unhandledrejection", ({ reason }) => alarm(reason?.problems ?? [String(reason)]));
addEventListener("hashchange", route);
// A file that misses its target would otherwise replace the page.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
keepClicksThroughRedraws();
watchConnection();
saveLeftovers().finally(route);
