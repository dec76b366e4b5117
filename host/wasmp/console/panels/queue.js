// The scheduler's events, the next one first.

/** @import { Pending } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, fill, setText } from "../ui/dom.js";
import { clock, count, span } from "../ui/format.js";
import { List } from "../ui/list.js";
import { Panel } from "../ui/tabs.js";
import { cell, matcher, pathLink, searchBox, toolbar } from "../ui/widgets.js";
import { holdButton } from "./holds.js";

const LIMIT = 1000;

/** @param {Pending} event */
function cycle({ cycle_ns, repeat }) {
  if (repeat === 0) return "once";
  return `every ${span(cycle_ns)}${repeat < 0 ? "" : `, ${count(repeat, "more time")}`}`;
}

/** @param {Session} session */
export function queue(session) {
  const panel = new Panel("Queue");
  let answer = { count: 0, events: /** @type {Pending[]} */ ([]) };
  /** @type {List<Pending>} */
  const list = new List({
    label: "Scheduled events",
    class: "queue",
    columns: ["Due", "Entry point", "Cycle", "Clock", "Event", ""],
    empty: "No events.",
    key: (it) => `${JSON.stringify(it)} ${session.holds.value.before.includes(it.path)}`,
    row: (it) =>
      el(
        "div",
        {},
        cell(it.due_ns === null ? "–" : clock(it.due_ns), "mono"),
        pathLink(session, it.path),
        cell(cycle(it)),
        cell(it.clock, "muted"),
        cell(String(it.id), "muted mono"),
        el("span", { class: "actions" }, holdButton(session, it.path)),
      ),
  });
  const draw = () => {
    const matches = matcher(search.value);
    list.set(answer.events.filter((it) => matches(it.path)));
    const part = answer.count > LIMIT ? `The next ${LIMIT.toLocaleString("en")} of ` : "";
    setText(total, part + count(answer.count, "event"));
  };
  const search = searchBox("Filter events", draw);
  const total = el("span", { class: "cell muted end" });
  fill(panel.element, toolbar(search, total), list.element);
  panel.poll(session, 250, async () => {
    answer = await session.call("queue", { limit: LIMIT });
    draw();
  });
  return panel;
}
