// Which models are listed: those under open ones, or those that a search finds.

/** @import { Model, Tree, View } from "../../protocol.js" */

import { matcher } from "../../ui/widgets.js";

/** A model with more children than this starts closed. */
const FEW = 30;

/**
 * @typedef {object} Entry
 * @property {string} path Of the model, or of one of its members.
 * @property {string} name
 * @property {Model} model
 * @property {number} depth
 * @property {boolean} [isOpen] Only if it has children.
 * @property {boolean} [isFound] It is a result of a search.
 */

export class Outline {
  /** How many models there are, without the simulator and its services. */
  size = 0;
  /** @type {Tree["types"]} */
  #types = {};
  /** @type {Map<string, Model>} */
  #models = new Map();
  /** @type {Map<string | null, Model[]>} */
  #children = new Map();
  /** @type {Map<string, boolean>} */
  #isOpen = new Map();

  /** @param {Tree} tree */
  load({ models, types }) {
    const [services, others] = [true, false].map((is) => models.filter((it) => it.service === is));
    this.size = others.length - 1;
    this.#types = types;
    this.#models = new Map(models.map((it) => [it.path, it]));
    this.#children = Map.groupBy([...others, ...services], (it) => it.parent);
  }

  /** @param {string} path */
  has(path) {
    return this.#models.has(path);
  }

  /** A model that is likely to have values. */
  firstLeaf() {
    const isLeaf = (/** @type {Model} */ it) => !it.service && !this.#children.has(it.path);
    return [...this.#models.values()].find(isLeaf)?.path ?? "/";
  }

  /** @param {string} path */
  #opens(path) {
    const children = this.#children.get(path);
    const isSmall = path.lastIndexOf("/") === 0 && (children?.length ?? 0) <= FEW;
    return children && (this.#isOpen.get(path) ?? (path === "/" || isSmall));
  }

  /** @param {string} path */
  toggle(path) {
    this.#isOpen.set(path, !this.#opens(path));
  }

  /**
   * Opens the models above one.
   * @param {string} path
   */
  reveal(path) {
    for (let it = this.#models.get(path); it?.parent; it = this.#models.get(it.parent)) {
      this.#isOpen.set(it.parent, true);
    }
  }

  entries() {
    /** @type {Entry[]} */
    const entries = [];
    /** @type {(parent: string | null, depth: number) => void} */
    const visit = (parent, depth) => {
      for (const model of this.#children.get(parent) ?? []) {
        const { path, name } = model;
        const isOpen = this.#opens(path);
        entries.push({ path, name, model, depth, isOpen });
        if (isOpen) visit(path, depth + 1);
      }
    };
    visit(null, 0);
    return entries;
  }

  /**
   * The models whose path or type has every word, and then the members whose path has.
   * @param {string} query
   * @param {(member: { view: View }) => boolean} isVisible
   */
  search(query, isVisible) {
    const matches = matcher(query);
    /** @type {[Entry[], Entry[]]} */
    const [models, members] = [[], []];
    for (const model of this.#models.values()) {
      const { path, name, type } = model;
      if (matches(`${path} ${type}`)) models.push({ path, name, model, depth: 0, isFound: true });
      if (matches(path)) continue;
      for (const member of this.#types[type].members) {
        const inner = `${path}.${member.name}`;
        if (!matches(inner) || !isVisible(member)) continue;
        members.push({ path: inner, name: member.name, model, depth: 0, isFound: true });
      }
    }
    return models.concat(members);
  }
}
