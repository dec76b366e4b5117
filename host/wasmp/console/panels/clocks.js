// SMP's four clocks.

/** @import { Status } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, setText } from "../ui/dom.js";
import { clock, date } from "../ui/format.js";

/** @type {Record<string, (status: Status) => [shown: string, exact: string]>} */
const CLOCKS = {
  Simulation: ({ time_ns, time }) => [clock(time_ns), time],
  Mission: ({ mission_ns }) => [mission_ns === null ? "–" : clock(mission_ns), ""],
  Epoch: ({ epoch }) => [date(epoch ?? "–"), epoch ?? ""],
  Zulu: ({ zulu }) => [date(zulu), "The computer’s clock, in UTC"],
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
