// The run from its start to its end, with the breakpoints to rewind to.

/** @import { Commands } from "../keys.js" */
/** @import { Status } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, fill } from "../ui/dom.js";
import { clock, DAY, HOUR, MINUTE, SECOND, span } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { button, toast } from "../ui/widgets.js";
import { askRewind, store } from "./breakpoints.js";

/** The least room for a tick, in pixels. */
const TICK = 70;

/** Lengths of time that make a good distance between ticks. */
const ROUND = [
  ...[0.001, 0.01, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30].map((it) => it * SECOND),
  ...[1, 2, 5, 10, 30].map((it) => it * MINUTE),
  ...[1, 2, 3, 6, 12].map((it) => it * HOUR),
  ...[1, 10, 100, 1e3, 1e4, 1e5].flatMap((it) => [it * DAY, 2 * it * DAY, 5 * it * DAY]),
];

/**
 * The scenario's end, or a round time once the run is beyond that.
 * @param {Status} status
 */
function extent({ until_ns, time_ns, breakpoints }) {
  const latest = Math.max(time_ns, ...breakpoints.map((it) => it.time_ns));
  if (until_ns && until_ns >= latest) return until_ns;
  return ROUND.find((it) => it >= Math.max(latest, 10 * SECOND)) ?? latest;
}

/**
 * @param {HTMLElement} place
 * @param {Session} session
 * @returns {Commands}
 */
export function timeline(place, session) {
  const end = session.status.map(extent);
  const [done, ticks, marks] = ["done", "ticks", "marks"].map((it) => el("div", { class: it }));
  const track = el("div", { class: "track" }, done, ticks, marks);
  /** @param {number} time */
  const share = (time) => `${(100 * time) / end.value}%`;

  const drawTicks = () => {
    const least = (end.value * TICK) / Math.max(track.clientWidth, TICK);
    const gap = ROUND.find((it) => it >= least) ?? end.value;
    const times = Array.from({ length: Math.floor(end.value / gap) + 1 }, (_, n) => n * gap);
    fill(ticks, ...times.map((it) => el("span", { style: `left: ${share(it)}` }, span(it))));
  };
  const drawMarks = () => {
    const flags = session.breakpoints.value.map((it) => {
      const label = `Rewind to ${it.name} at ${clock(it.time_ns)}`;
      const attributes = { title: label, "aria-label": label, style: `left: ${share(it.time_ns)}` };
      const onclick = () => askRewind(session, it);
      return el("button", { type: "button", onclick, ...attributes }, it.name);
    });
    const faults = session.faults.value.map((it) => {
      const attributes = { title: `${it.package} faulted`, style: `left: ${share(it.time_ns)}` };
      return el("span", { class: "bad", ...attributes }, icon("warning"));
    });
    fill(marks, ...faults, ...flags);
  };
  new ResizeObserver(drawTicks).observe(track);
  end.onChange(drawTicks);
  for (const signal of [end, session.breakpoints, session.faults]) signal.watch(drawMarks);
  session.status.watch(({ time_ns }) => {
    done.style.width = share(time_ns);
  });

  const mark = () => store(session, {});
  const storer = button("Store", mark, { icon: "flag", title: "Store a breakpoint (b)" });
  session.isOpen.watch((isOpen) => {
    storer.disabled = !isOpen;
  });
  fill(place, storer, track);

  const rewind = () => {
    const last = session.breakpoints.value.at(-1);
    if (last) askRewind(session, last);
    else toast("There is no breakpoint to rewind to. Store one with b.", "bad");
  };
  return { b: mark, r: rewind };
}
