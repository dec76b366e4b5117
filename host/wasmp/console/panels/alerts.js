// What the operator must not miss: faults, errors, holds that fired, and a simulation that is gone.

/** @import { Fault, Status } from "../protocol.js" */
/** @import { Session } from "../session.js" */
/** @import { Child } from "../ui/dom.js" */

import { Signal } from "../signal.js";
import { el, fill } from "../ui/dom.js";
import { clock } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { pathLink } from "../ui/widgets.js";

/** Updates come ten times a second. After this many milliseconds with none, the page says so. */
const PATIENCE = 3000;

/**
 * @param {HTMLElement} place
 * @param {Session} session
 */
export function alerts(place, session) {
  const [link, faults, stop] = [el("div"), el("div"), el("div")];
  fill(place, link, faults, stop);

  const isSilent = silence(session);
  const showLink = () => {
    const isGone = !session.isOpen.value;
    document.body.classList.toggle("stale", isGone || isSilent.value);
    const gone = "It has ended, or the connection is lost. This is what was last seen.";
    const busy = "A model may be in a long call. This is what was last seen.";
    if (isGone) fill(link, alert("bad", "The simulation is gone.", [gone]));
    else fill(link, isSilent.value && alert("warn", "The simulation is not answering.", [busy]));
  };
  isSilent.onChange(showLink);
  session.isOpen.onChange(showLink);

  session.faults.watch((all) => fill(faults, ...all.map((it) => fault(session, it))));
  session.status.map(news).watch((stopped) => fill(stop, stopped && stoppage(session, stopped)));
}

/** @param {Session} session */
function silence(session) {
  const isSilent = new Signal(false);
  let timer = 0;
  session.status.watch(() => {
    isSilent.value = false;
    clearTimeout(timer);
    timer = setTimeout(() => {
      isSilent.value = true;
    }, PATIENCE);
  });
  return isSilent;
}

/**
 * A stop that the operator did not ask for just now, unless a fault tells it already.
 * @param {Status} status
 */
function news({ stopped, faults }) {
  if (stopped?.error) return stopped.error.kind === "Fault" && faults.length ? null : stopped;
  return stopped?.on ? stopped : null;
}

/**
 * @param {Session} session
 * @param {NonNullable<Status["stopped"]>} stopped
 */
function stoppage(session, { reason, on, error }) {
  if (error) {
    const sender = error.sender.startsWith("/") ? pathLink(session, error.sender) : error.sender;
    return alert("bad", `The run stopped with ${error.kind}.`, [sender, error.message], error);
  }
  const title = reason === "condition" ? "Held on a condition." : "Held before an entry point.";
  return alert("warn", title, [el("code", {}, on)]);
}

/**
 * @param {Session} session
 * @param {Fault} it
 */
function fault(session, it) {
  const title = `The package ${it.package} faulted at ${clock(it.time_ns)}.`;
  const advice = el("span", { class: "muted" }, "A rewind to before then starts it afresh.");
  return alert("bad", title, [pathLink(session, it.path), el("span", {}, it.cause), advice], it);
}

/**
 * @param {string} tone
 * @param {string} title
 * @param {Child[]} text
 * @param {{ backtrace: string[] }} [trace]
 */
function alert(tone, title, text, { backtrace } = { backtrace: [] }) {
  const frames = el("ol", {}, ...backtrace.map((frame) => el("li", {}, frame)));
  return el(
    "div",
    { class: `alert ${tone}` },
    icon(tone === "bad" ? "warning" : "stop"),
    el("p", {}, el("strong", {}, title), ...text),
    backtrace.length > 0 && el("details", { open: true }, el("summary", {}, "Backtrace"), frames),
  );
}
