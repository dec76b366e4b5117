// The history of one value, in bounded memory.

/** @import { Column, Json } from "../../protocol.js" */

import { SECOND } from "../../ui/format.js";

/** The style sheet has `--curve-N` for each. */
export const COLORS = [1, 2, 3, 4, 5, 6, 7, 8];

/** Beyond this many points, all but the latest are thinned to two for each slice of time. */
const MOST = 8000;
const LATEST = 3000;
const SLICES = 1000;

/** @typedef {[time: number, value: number]} Point A value that is not a number is a gap. */

export class Curve {
  /** @type {Point[]} */
  points = [];

  /**
   * @param {Column} column
   * @param {number} index Of the column in its recording.
   * @param {number} color
   */
  constructor(column, index, color) {
    this.column = column;
    this.index = index;
    this.color = color;
    this.label = column.path.slice(column.path.lastIndexOf("/") + 1);
    this.unit = column.primitive === "Duration" ? "s" : column.unit;
    /** The names of 0, 1 and so on, if it is a state and not a quantity. */
    this.states =
      column.primitive === "Bool" ? ["false", "true"] : column.literals.map((it) => it.name);
  }

  /** @param {Json} value */
  #number(value) {
    if (this.states.length) {
      return this.states.includes(String(value)) ? this.states.indexOf(String(value)) : Number.NaN;
    }
    if (typeof value !== "number") return Number.NaN;
    return this.column.primitive === "Duration" ? value / SECOND : value;
  }

  /**
   * @param {number[]} times
   * @param {Json[]} values
   */
  extend(times, values) {
    for (const [row, time] of times.entries()) this.points.push([time, this.#number(values[row])]);
    if (this.points.length > MOST) {
      this.points = thin(this.points.slice(0, -LATEST)).concat(this.points.slice(-LATEST));
    }
  }

  /** Rows were lost here, so no line is drawn across. */
  interrupt() {
    const last = this.points.at(-1);
    if (last) this.points.push([last[0], Number.NaN]);
  }

  /** @param {number} time */
  dropFrom(time) {
    this.points = this.points.filter((it) => it[0] < time);
  }
}

/**
 * Keeps the lowest and the highest point of each slice, so that no peak is lost, and a gap in it.
 * @param {Point[]} points
 */
function thin(points) {
  const start = points[0][0];
  const width = (points[points.length - 1][0] - start) / SLICES || 1;
  const slices = Map.groupBy(points, ([time]) => Math.floor((time - start) / width));
  return [...slices.values()].flatMap((slice) => {
    const known = slice.filter((it) => !Number.isNaN(it[1]));
    const lowest = known.reduce((best, it) => (it[1] < best[1] ? it : best), known[0]);
    const highest = known.reduce((best, it) => (it[1] > best[1] ? it : best), known[0]);
    const gap = slice.find((it) => Number.isNaN(it[1]));
    return slice.filter((it) => it === lowest || it === highest || it === gap);
  });
}
