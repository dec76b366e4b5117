// The curves of one path, from a recording in the simulation's memory.

/** @import { Session } from "../../session.js" */

import { Refused } from "../../connection.js";
import { COLORS, Curve } from "./curve.js";

/** How many rows the simulation keeps for the page, which may be hidden for a while. */
const ROWS = 100_000;
/** How many pages of rows are fetched in one go, so that a fast run still gets drawn. */
const PAGES = 8;
const MOST_CURVES = 16;

export class Recording {
  #session;
  #id;
  /** The number of the first row that has not been fetched. */
  #next = 0;
  #restores;

  /**
   * @param {Session} session
   * @param {string} path
   * @param {() => Curve[]} plotted The curves that there are already.
   */
  static async start(session, path, plotted) {
    const { id, columns } = await session.call("record", { paths: [path], rows: ROWS });
    const all = plotted();
    const before = all.length;
    columns.slice(0, 1000).forEach((column, index) => {
      if (!/^(Bool|U?Int|Float|Duration)/.test(column.primitive)) return;
      const free = COLORS.find((color) => all.every((it) => it.color !== color));
      all.push(new Curve(column, index, free ?? COLORS[all.length % COLORS.length]));
    });
    const recording = new Recording(session, id, all.slice(before));
    if (all.length > before && all.length <= MOST_CURVES) return recording;
    await recording.discard();
    const why =
      all.length > before ? `there can be ${MOST_CURVES} curves at a time` : "it has no numbers";
    throw new Refused(`cannot plot ${path}: ${why}`);
  }

  /**
   * @param {Session} session
   * @param {number} id
   * @param {Curve[]} curves
   */
  constructor(session, id, curves) {
    this.#session = session;
    this.#id = id;
    this.#restores = session.restores.value;
    this.curves = curves;
  }

  discard() {
    return this.#session.call("discard", { id: this.#id });
  }

  /** Brings the curves up to date, and says whether they have changed. */
  async fetch() {
    const { restores, time_ns: now } = this.#session.status.value;
    const wasRestored = restores !== this.#restores;
    if (wasRestored) [this.#restores, this.#next] = [restores, 0];
    const start = this.#next;
    for (let page = 0; page < PAGES; page++) {
      const since = this.#next;
      const { first, end, time_ns, values } = await this.#session.call("rows", {
        id: this.#id,
        since,
      });
      for (const curve of this.curves) {
        if (wasRestored && page === 0) curve.dropFrom(time_ns[0] ?? now);
        else if (first > since) curve.interrupt();
        curve.extend(time_ns, values[curve.index]);
      }
      this.#next = first + time_ns.length;
      if (this.#next >= end) break;
    }
    return wasRestored || this.#next !== start;
  }
}
