// A list of any length, of which only the rows in view exist. It is one stop for the Tab key.

import { el } from "./dom.js";

/** In pixels, as `--row` in the style sheet. */
const ROW = 26;
/** Rows beyond each edge, so that scrolling shows no gap. */
const MARGIN = 4;

let lastId = 0;

/**
 * @template T
 * @typedef {object} Options
 * @property {string} label
 * @property {string} empty What it says when it has no rows.
 * @property {(item: T) => string | number} key A row is made anew when its key changes.
 * @property {(item: T) => HTMLElement} row
 * @property {"grid" | "tree"} [role]
 * @property {string[]} [columns] The headings.
 * @property {string} [class]
 * @property {boolean} [follows] It keeps its end in view, unless the operator has scrolled up.
 * @property {(item: T) => unknown} [onActive] The operator has moved to a row.
 * @property {(item: T, key: string) => boolean} [onKey] Says whether it took the key.
 * @property {() => unknown} [onDraw]
 */

/** @template T */
export class List {
  /** @type {T[]} */
  items = [];
  active = -1;
  /** @type {{ item: T, row: HTMLElement }[]} */
  shown = [];

  /** @type {Map<string | number, HTMLElement>} */
  #rows = new Map();
  #canvas = el("div", { class: "canvas" });
  #options;
  #empty;
  #isPressed = false;
  #isAtEnd = true;
  #lastTop = 0;

  /** @param {Options<T>} options */
  constructor(options) {
    this.#options = options;
    const { label, role = "grid", columns, empty } = options;
    this.#empty = el("p", { class: "empty" }, empty);
    this.viewport = el("div", { class: "viewport", tabindex: 0, role, "aria-label": label });
    this.viewport.append(this.#canvas);
    this.element = el(
      "div",
      { class: `list ${options.class ?? ""}` },
      columns && el("div", { class: "row head" }, ...columns.map((it) => el("span", {}, it))),
      this.viewport,
      this.#empty,
    );
    this.viewport.addEventListener("scroll", () => this.#noteScroll());
    this.viewport.addEventListener("keydown", (event) => this.#press(event));
    this.viewport.addEventListener("focus", () => {
      if (this.active < 0 && !this.#isPressed)
        this.moveTo(Math.ceil(this.viewport.scrollTop / ROW));
    });
    new ResizeObserver(() => this.#settle()).observe(this.viewport);
    this.#holdStillForClicks();
  }

  /** A row that is replaced between the press and the release would lose the click. */
  #holdStillForClicks() {
    this.#canvas.addEventListener("pointerdown", () => {
      this.#isPressed = true;
    });
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, () => {
        if (!this.#isPressed) return;
        this.#isPressed = false;
        setTimeout(() => this.#settle());
      });
    }
  }

  /** @param {T[]} items */
  set(items) {
    this.items = items;
    this.active = Math.min(this.active, items.length - 1);
    this.#empty.hidden = items.length > 0;
    this.#canvas.style.height = `${items.length * ROW}px`;
    if (!this.#isPressed) this.#settle();
  }

  #settle() {
    if (this.#options.follows && this.#isAtEnd) this.#scrollTo(this.items.length - 1);
    this.#draw();
  }

  #noteScroll() {
    const { scrollTop, clientHeight, scrollHeight } = this.viewport;
    if (scrollTop + clientHeight >= scrollHeight - 1) this.#isAtEnd = true;
    else if (scrollTop < this.#lastTop) this.#isAtEnd = false;
    this.#lastTop = scrollTop;
    this.#draw();
  }

  /**
   * Makes a row the active one; with -1, none.
   * @param {number} index
   */
  mark(index) {
    this.active = Math.min(index, this.items.length - 1);
    this.#draw();
  }

  /**
   * Marks a row, and brings it into view.
   * @param {number} index
   */
  moveTo(index) {
    if (index >= 0) this.#scrollTo(index);
    this.mark(index);
  }

  /** @param {number} index */
  #scrollTo(index) {
    const { scrollTop, clientHeight } = this.viewport;
    const least = (index + 1) * ROW - clientHeight;
    this.viewport.scrollTop = Math.min(Math.max(scrollTop, least), index * ROW);
  }

  /**
   * Moves as the operator does.
   * @param {number} index
   */
  choose(index) {
    this.moveTo(Math.max(index, 0));
    if (this.active >= 0) this.#options.onActive?.(this.items[this.active]);
  }

  #draw() {
    const { scrollTop, clientHeight } = this.viewport;
    const first = Math.max(0, Math.floor(scrollTop / ROW) - MARGIN);
    const end = clientHeight ? Math.ceil((scrollTop + clientHeight) / ROW) + MARGIN : 0;
    const hadFocus = this.viewport.contains(document.activeElement);
    const old = this.#rows;
    this.#rows = new Map();
    this.viewport.removeAttribute("aria-activedescendant");
    this.shown = this.items.slice(first, end).map((item, offset) => {
      const key = this.#options.key(item);
      const row = old.get(key) ?? this.#make(item);
      old.delete(key);
      this.#rows.set(key, row);
      this.#place(row, first + offset);
      return { item, row };
    });
    for (const row of old.values()) row.remove();
    this.shown.forEach(({ row }, offset) => {
      const there = this.#canvas.children[offset] ?? null;
      if (row !== there) this.#canvas.insertBefore(row, there);
    });
    if (hadFocus && !this.viewport.contains(document.activeElement)) this.viewport.focus();
    this.#options.onDraw?.();
  }

  /** @param {T} item */
  #make(item) {
    const row = this.#options.row(item);
    row.classList.add("row");
    row.id = `row-${++lastId}`;
    row.role = this.#options.role === "tree" ? "treeitem" : "row";
    row.addEventListener("click", () => this.choose(Number(row.dataset.index)), { capture: true });
    return row;
  }

  /**
   * @param {HTMLElement} row
   * @param {number} index
   */
  #place(row, index) {
    const isActive = index === this.active;
    row.style.top = `${index * ROW}px`;
    row.dataset.index = String(index);
    row.ariaSelected = String(isActive);
    for (const button of row.querySelectorAll("button")) button.tabIndex = isActive ? 0 : -1;
    if (isActive) this.viewport.setAttribute("aria-activedescendant", row.id);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const page = Math.floor(this.viewport.clientHeight / ROW);
    const target = {
      ArrowUp: this.active - 1,
      ArrowDown: this.active + 1,
      PageUp: this.active - page,
      PageDown: this.active + page,
      Home: 0,
      End: this.items.length - 1,
    }[event.key];
    if (target !== undefined) {
      this.viewport.focus();
      this.choose(target);
    } else if (event.target !== this.viewport || !this.#offer(event.key)) return;
    event.preventDefault();
  }

  /**
   * A button of the active row takes the keys that its `data-keys` names.
   * @param {string} key
   */
  #offer(key) {
    if (this.active < 0) return false;
    if (this.#options.onKey?.(this.items[this.active], key)) return true;
    this.moveTo(this.active);
    const row = this.#rows.get(this.#options.key(this.items[this.active]));
    const buttons = [...(row?.querySelectorAll("button") ?? [])];
    const taker = buttons.find((it) => it.dataset.keys?.split(" ").includes(key));
    taker?.click();
    return taker !== undefined;
  }
}
