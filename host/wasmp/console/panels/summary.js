// The bottom line: why the run stands still, and how well it keeps pace.

/** @import { Status } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, fill, setText } from "../ui/dom.js";
import { count, span } from "../ui/format.js";

/** @type {Record<string, string>} */
const REASONS = {
  reached: "Reached the end of the run or step",
  idle: "Nothing is left to run",
  operator: "Held by an operator",
  held: "Held by a model or an action",
  condition: "Held on",
  "entry-point": "Held before",
  error: "Stopped by an error",
};

/** @param {Status} status */
function activity({ running, speed, stopped }) {
  if (running && speed === 1) return "Running in real time";
  if (running) return speed === null ? "Running freely" : `Running at ${speed} × real time`;
  return stopped ? `${REASONS[stopped.reason] ?? "Held"} ${stopped.on ?? ""}`.trim() : "Ready";
}

/**
 * @param {HTMLElement} place
 * @param {Session} session
 */
export function summary(place, session) {
  const doing = el("span", { id: "activity", class: "cell" });
  const events = el("span", { id: "events" });
  const late = el("span", { class: "wide", title: "How late time steps have begun" });
  const overruns = el("span", { id: "overruns", title: "Time steps that began over 10 ms late" });
  fill(place, doing, events, late, overruns);
  session.status.watch((status) => {
    const { steps, median_ns, p99_ns, max_ns } = status.lateness;
    const spread = `median ${span(median_ns)}, 99% ${span(p99_ns)}, most ${span(max_ns)}`;
    setText(doing, session.isOpen.value ? activity(status) : "");
    setText(events, count(status.events, "event"));
    setText(late, steps ? `Lateness: ${spread}` : "");
    setText(overruns, count(status.overruns, "overrun"));
    overruns.classList.toggle("warn", status.overruns > 0);
  });
  session.isOpen.onChange(() => setText(doing, "Not connected"));
}
