/** The Route step: the calls in order, and the limits of each leg. */

import { problemsOf } from "../api.js";
import { button, fill, h } from "../dom.js";
import { legDetails, mainLimits, waterLevels } from "../route/legs.js";
import { proposeRoute, setLocode, unroutedPorts } from "../state/lists.js";
import { assemble, lacking } from "../state/voyage.js";
import { control, form, setAt, whenSettled } from "../widgets/fields.js";
import { actions, card, heading, listed, notice, onward, row, table } from "../widgets/notices.js";
import { counted } from "../wording.js";

/** @typedef {import("../state/draft.js").Draft} Draft */
/** @typedef {import("../types").Leg} Leg */

/** @param {Draft} draft */
export function routeStep(draft) {
  const { work } = draft;
  const [calls, verdict] = [h("div"), h("div", { id: "route-verdict" })];
  /** @type {string | null} */
  let unfolded = null;
  const check = whenSettled(async (isLatest) => {
    const shown = await routeVerdict(work);
    if (isLatest()) fill(verdict, shown);
  });
  const changed = () => {
    draft.change();
    check();
  };
  /** @param {() => unknown} edit */
  const rearrange = (edit) => {
    work.own_route = true;
    edit();
    changed();
    render();
  };

  /** @type {(port: string, index: number, ports: string[]) => import("../types").Child} */
  const call = (port, index, ports) => {
    const isLast = index === ports.length - 1;
    const leg = work.voyage.legs?.find((one) => one.from === port) ?? { from: port };
    const legChanged = () => {
      work.own_route = true;
      work.voyage.legs ??= [];
      if (!work.voyage.legs.includes(leg)) work.voyage.legs.push(leg);
      changed();
    };
    const shift = (/** @type {number} */ by, /** @type {string} */ sign, /** @type {string} */ word) =>
      button(sign, () => rearrange(() => ports.splice(index + by, 0, ...ports.splice(index, 1))), {
        "aria-label": `Call at ${port} ${word}`,
        disabled: !ports[index + by],
      });
    const limit = (/** @type {import("../widgets/fields.js").Field} */ field) => {
      const set = (/** @type {unknown} */ value) => {
        setAt(leg, field.key, value);
        legChanged();
      };
      return (
        !isLast && control(field, leg[field.key], set, { "aria-label": `${field.label}, leaving ${port}` })
      );
    };
    const setCode = (/** @type {string | undefined} */ code) => {
      setLocode(draft, port, code);
      check();
    };
    const fold = () => {
      unfolded = unfolded === port ? null : port;
      render();
    };
    const further = Object.keys(leg).length - 1 - mainLimits(work).filter(({ key }) => key in leg).length;
    const more = { "aria-label": `More limits leaving ${port}`, "aria-expanded": String(unfolded === port) };
    return [
      row(
        h("span", { class: "pair" }, shift(-1, "↑", "earlier"), shift(1, "↓", "later")),
        h("b", {}, h("bdi", {}, port)),
        control({ key: "", label: "", type: "text" }, work.voyage.locodes?.[port], setCode, {
          "aria-label": `UN/LOCODE of ${port}`,
          size: 7,
        }),
        ...mainLimits(work).map(limit),
        h(
          "span",
          { class: "pair" },
          !isLast && button(further ? `More (${further})` : "More", fold, more),
          button("Remove", () => rearrange(() => removePort(work, port)), {
            class: "quiet",
            "aria-label": `Remove ${port}`,
          }),
        ),
      ),
      unfolded === port &&
        !isLast &&
        h(
          "tr",
          { class: "unfolded" },
          h("td", { colspan: 6 }, legDetails(work, leg, ports[index + 1], legChanged)),
        ),
    ];
  };

  const addPort = (/** @type {string} */ port) =>
    port && !work.voyage.ports.includes(port) && rearrange(() => work.voyage.ports.push(port));
  const propose = () =>
    rearrange(() => {
      work.own_route = false;
      proposeRoute(work);
      work.voyage.legs = work.voyage.legs?.filter((leg) => work.voyage.ports.includes(leg.from));
      work.own_route = Boolean(work.voyage.legs?.length);
    });

  function render() {
    const { ports } = work.voyage;
    const typed = h("input", { "aria-label": "Another port", placeholder: "Another port" });
    typed.addEventListener("keydown", ({ key }) => key === "Enter" && addPort(typed.value.trim()));
    const headers = [
      "Order",
      "Port",
      "UN/LOCODE",
      ...mainLimits(work).map(({ label }) => label),
      h("span", { class: "unseen" }, "More"),
    ];
    fill(
      calls,
      ports.length > 0 && table("The calls", headers, ports.map(call)),
      actions(
        typed,
        button("Add the port", () => addPort(typed.value.trim())),
        unroutedPorts(work).map((port) => button(`Add ${port}`, () => addPort(port))),
        button("Propose the order from the list", propose, { class: "quiet" }),
      ),
      work.on_board && startingPort(work, changed),
    );
  }

  render();
  check(0);
  const help =
    "A limit holds on the leg that leaves its port. BAPLIE needs each port's UN/LOCODE, such as NLRTM.";
  return [
    heading(
      "Route",
      "The ports are proposed from the list. Put them in sailing order, and give each leg's limits.",
    ),
    card("Calls", h("p", { class: "help" }, help), calls),
    waterLevels(work, changed),
    verdict,
    actions(onward(draft, "plan", "Next: plan")),
  ];
}

/**
 * @param {import("../types").Work} work
 * @param {string} port
 */
function removePort(work, port) {
  const { voyage } = work;
  voyage.ports = voyage.ports.filter((other) => other !== port);
  voyage.legs = voyage.legs?.filter((leg) => leg.from !== port);
  delete voyage.locodes?.[port];
  if (work.from_port === port) work.from_port = undefined;
}

/**
 * @param {import("../types").Work} work
 * @param {() => void} changed
 */
function startingPort(work, changed) {
  /** @type {[unknown, string][]} */
  const choices = work.voyage.ports.slice(0, -1).map((port) => [port, port]);
  choices.unshift([undefined, "where the bay plan was made"]);
  return form(work, [{ key: "from_port", label: "Planning starts at", choices }], changed);
}

/** @param {import("../types").Work} work */
async function routeVerdict(work) {
  if (lacking(work).length) return null;
  try {
    const { cargo, ports, warnings = [] } = await assemble(work);
    const boxes = counted(
      cargo.reduce((total, { count = 1 }) => total + count, 0),
      "box",
    );
    return notice("good", `Ready to plan: ${boxes}, from ${ports[0]} to ${ports.at(-1)}.`, listed(warnings));
  } catch (error) {
    return notice("bad", "The voyage cannot be planned yet.", listed(problemsOf(error)));
  }
}
