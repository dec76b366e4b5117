// How the scenario's expectations would come out if the run ended now.

/** @import { Expectation } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, fill } from "../ui/dom.js";
import { List } from "../ui/list.js";
import { Panel } from "../ui/tabs.js";
import { badge, cell } from "../ui/widgets.js";

/** @type {Record<string, [text: string, tone: string]>} */
const OUTCOMES = {
  passed: ["Met", "good"],
  failed: ["Not met", "bad"],
  "not-reached": ["Not reached", ""],
  skipped: ["Skipped", ""],
};

/** @param {Session} session */
export function expectations(session) {
  const panel = new Panel("Expectations");
  /** @type {List<Expectation>} */
  const list = new List({
    label: "Expectations",
    class: "expectations",
    columns: ["So far", "Expectation", "Detail", "Written at"],
    empty: "The scenario has no [[expect]] table.",
    key: (it) => JSON.stringify(it),
    row: ({ name, origin, outcome, detail }) =>
      el(
        "div",
        {},
        el("span", {}, badge(...(OUTCOMES[outcome] ?? [outcome, ""]))),
        cell(name),
        cell(outcome === "failed" ? detail : ""),
        cell(origin, "muted mono"),
      ),
  });
  fill(panel.element, list.element);
  panel.poll(session, 500, async () => {
    list.set((await session.call("expectations", {})).expectations);
  });
  return panel;
}
