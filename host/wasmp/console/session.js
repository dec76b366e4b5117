// What the panels share: the simulation as it was last seen, and what the operator has chosen.

/** @import { Connection } from "./connection.js" */
/** @import { Holds, Member, Methods, Readings, Status, Tree, Values, View } from "./protocol.js" */

import { remembered, Signal } from "./signal.js";

/** Each role sees its own view kind and those before it. Nobody sees `None`. */
export const ROLES = /** @type {View[]} */ (["All", "Expert", "Debug"]);

export class Session {
  /** @type {Signal<Readings>} */
  readings = new Signal({});
  /** Counts what this operator has done, so that panels can look again at once. */
  acts = new Signal(0);
  /** The path of the selected model. */
  selection = remembered("selection", "");
  /** The member of the selected model to bring into view. */
  wanted = new Signal({ path: "" });
  role = remembered("role", /** @type {View} */ ("All"), localStorage);
  /** The paths that are plotted. */
  plotted = remembered("plotted", /** @type {string[]} */ ([]));
  pinned = remembered("pinned", /** @type {Member[]} */ ([]));

  /** @type {Map<object, string[]>} */
  #watchers = new Map();
  #watched = "";

  /**
   * @param {Connection} connection
   * @param {Status} status
   * @param {Tree} tree
   */
  constructor(connection, status, tree) {
    this.call = connection.call.bind(connection);
    this.isOpen = connection.isOpen;
    this.status = new Signal(status);
    this.tree = new Signal(tree);
    this.restores = this.status.map((it) => it.restores);
    this.holds = this.status.map((it) => it.hold_on);
    this.breakpoints = this.status.map((it) => it.breakpoints);
    this.faults = this.status.map((it) => it.faults);

    connection.onUpdate = (update) => {
      this.status.value = update.status;
      this.readings.value = byPath(update);
    };
    this.restores.onChange(() => this.reloadTree());
    this.watchValues(this, []);
  }

  /** Models may make and delete others. */
  async reloadTree() {
    this.tree.value = await this.call("tree", {});
  }

  /**
   * Calls a method that changes something.
   * @template {keyof Methods} M
   * @param {M} method
   * @param {Methods[M][0]} params
   * @returns {Promise<Methods[M][1]>}
   */
  async act(method, params) {
    try {
      const answer = await this.call(method, params, method === "call");
      if ("running" in answer) this.status.value = /** @type {Status} */ (answer);
      return answer;
    } finally {
      this.acts.value += 1;
    }
  }

  /**
   * Replaces the paths that `watcher` wants in `readings`.
   * @param {object} watcher
   * @param {string[]} wanted
   */
  async watchValues(watcher, wanted) {
    this.#watchers.set(watcher, wanted);
    const paths = [...new Set([...this.#watchers.values()].flat())].sort();
    const watched = JSON.stringify(paths);
    if (watched === this.#watched || !this.isOpen.value) return;
    this.#watched = watched;
    this.readings.value = byPath(await this.call("watch", { paths }));
  }

  /**
   * With `isExact`, the numbers in the value are text.
   * @param {string} path
   */
  async read(path, isExact = false) {
    return byPath(await this.call("read", { paths: [path] }, isExact))[path];
  }

  /**
   * Selects the model that a path leads into, and shows the member that it names.
   * @param {string} path
   */
  show(path) {
    this.selection.value = modelOf(path);
    this.wanted.value = { path };
  }

  /**
   * @param {string} path
   * @param {boolean} isWanted
   */
  plot(path, isWanted) {
    const others = this.plotted.value.filter((it) => it !== path);
    this.plotted.value = isWanted ? [...others, path] : others;
  }

  /** @param {{ view: View }} element */
  sees({ view }) {
    return view !== "None" && ROLES.indexOf(view) <= ROLES.indexOf(this.role.value);
  }

  /**
   * Adds a condition or an entry point to hold on, or takes it away.
   * @param {keyof Holds} kind
   * @param {string} text
   * @param {boolean} isWanted
   */
  setHold(kind, text, isWanted) {
    const others = this.holds.value[kind].filter((it) => it !== text);
    return this.act("hold-on", {
      ...this.holds.value,
      [kind]: isWanted ? [...others, text] : others,
    });
  }
}

/**
 * @param {Values} answer
 * @returns {Readings}
 */
function byPath({ values, texts, errors, forced }) {
  const entries = Object.entries(values).map(([path, value]) => {
    const reading = { value, text: texts[path], forced: forced.includes(path) };
    return [path, Object.hasOwn(errors, path) ? { error: errors[path] } : reading];
  });
  return Object.fromEntries(entries);
}

/** @param {string} path */
export function modelOf(path) {
  return path.split(".")[0];
}

/**
 * Whether `path` is the model `ancestor`, or lies in it.
 * @param {string} path
 * @param {string} ancestor
 */
export function isWithin(path, ancestor) {
  return ancestor === "/" || `${modelOf(path)}/`.startsWith(`${ancestor}/`);
}
