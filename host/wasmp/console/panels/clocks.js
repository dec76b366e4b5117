// SMP's four clocks.

/** @import { Status } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, setText } from "../ui/dom.js";
import { clock, date } from "../ui/format.js";

/** @type {Record<string, (status: Status) => [shown: string, exact: string]>} */
const CLOCKS = {
  Simulation: ({ time_ns, time }) => [clock(time_ns), time],
  Mission: ({ mission_time_ns: time }) => [time === null ? "–" : clock(time), ""],
  Epoch: ({ epoch_time }) => [date(epoch_time ?? "–"), epoch_time ?? ""],
  Zulu: ({ zulu_time }) => [date(zulu_time), "The computer’s clock, in UTC"],
};

/**
 * @param {HTMLElement} place
 * @param {Session} session
 */
export function clocks(place, session) {
  for (const [name, read] of Object.entries(CLOCKS)) {
    const face = el("dd", { id: `clock-${name.toLowerCase()}` });
    place.append(el("div", {}, el("dt", {}, name), face));
    session.status.watch((status) => {
      const [shown, exact] = read(status);
      setText(face, shown);
      face.title = exact;
    });
  }
}
