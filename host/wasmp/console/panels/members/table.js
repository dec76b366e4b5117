// Members with their live values. Only those in view are watched.

/** @import { Member, Reading } from "../../protocol.js" */
/** @import { Session } from "../../session.js" */
/** @import { Part } from "./parts.js" */

import { List } from "../../ui/list.js";
import { hasParts, identity, partsOf } from "./parts.js";
import { memberRow } from "./row.js";

/** @typedef {{ part: Part, depth: number, isOpen?: boolean }} Entry */

export class MemberTable {
  #session;
  /** @type {Member[]} */
  #members = [];
  /** @type {Set<string>} */
  #open = new Set();

  /**
   * @param {Session} session
   * @param {{ label: string, empty: string, onActive?: (part: Part) => void }} options
   */
  constructor(session, { label, empty, onActive }) {
    this.#session = session;
    /** @type {WeakMap<HTMLElement, ((reading: Reading | undefined) => void) | undefined>} */
    const shows = new WeakMap();
    const show = () => {
      for (const { item, row } of this.list.shown) {
        shows.get(row)?.(session.readings.value[item.part.path]);
      }
    };
    /** @type {List<Entry>} */
    this.list = new List({
      label,
      empty,
      class: "members",
      columns: ["Name", "Value", "Unit", ""],
      key: ({ part, depth, isOpen }) =>
        `${identity(part)} ${depth} ${isOpen} ${session.holds.value.before.includes(part.path)}`,
      row: (entry) => {
        const { element, show } = memberRow(session, entry, () => this.#toggle(entry));
        shows.set(element, show);
        return element;
      },
      onActive: (entry) => onActive?.(entry.part),
      onKey: (entry, key) => {
        const toggles = key === (entry.isOpen ? "ArrowLeft" : "ArrowRight");
        if (toggles) this.#toggle(entry);
        return toggles;
      },
      onDraw: () => {
        const live = this.list.shown.filter(({ row }) => shows.get(row));
        session.watchValues(
          this,
          live.map(({ item }) => item.part.path),
        );
        show();
      },
    });
    for (const signal of [session.readings, session.pinned, session.plotted]) signal.onChange(show);
    for (const signal of [session.holds, session.role]) signal.onChange(() => this.#draw());
  }

  /** @param {Member[]} members */
  set(members) {
    this.#members = members;
    this.#draw();
  }

  /**
   * Goes to the member that a path leads into, or else to the top.
   * @param {string} path
   */
  reveal(path) {
    const leadsInto = (/** @type {Entry} */ { part }) =>
      path.startsWith(part.path) && /^($|[.[])/.test(path.slice(part.path.length));
    const index = this.list.items.findIndex(leadsInto);
    this.list.viewport.scrollTop = 0;
    if (index < 0) this.list.mark(-1);
    else this.list.choose(index);
  }

  /** @param {Entry} entry */
  #toggle({ part }) {
    if (!this.#open.delete(identity(part))) this.#open.add(identity(part));
    this.#draw();
  }

  #draw() {
    /** @type {(part: Part, depth: number) => Entry[]} */
    const entries = (part, depth) => {
      const isOpen = hasParts(part) ? this.#open.has(identity(part)) : undefined;
      const inner = isOpen ? partsOf(part).filter((it) => this.#session.sees(it)) : [];
      return [{ part, depth, isOpen }, ...inner.flatMap((it) => entries(it, depth + 1))];
    };
    this.list.set(this.#members.flatMap((it) => entries(it, 0)));
  }
}
