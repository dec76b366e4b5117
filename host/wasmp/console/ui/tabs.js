// Panels that share a place, and looking again while one is shown.

/** @import { Session } from "../session.js" */

import { Refused } from "../connection.js";
import { remembered, Signal } from "../signal.js";
import { el, fill, setText } from "./dom.js";

/** A look that took long is followed by a rest this many times as long, so that it hogs nothing. */
const RESTRAINT = 4;

export class Panel {
  isShown = new Signal(false);
  element = el("div", { class: "panel", role: "tabpanel" });
  /** Brings it to the front. */
  show = () => {};
  #asked = new Signal(0);
  #note = el("span", { class: "note" });

  /** @param {string} name */
  constructor(name) {
    this.name = name;
    this.element.ariaLabel = name;
    this.tab = el("button", { type: "button", role: "tab" }, name, this.#note);
  }

  /**
   * Puts a number on the tab, unless it is zero.
   * @param {number} number
   * @param {string} tone
   */
  setCount(number, tone = "") {
    setText(this.#note, number ? number.toLocaleString("en") : "");
    this.#note.className = `note ${tone}`;
  }

  /** Has `poll` look at once. */
  refresh() {
    this.#asked.value += 1;
  }

  /**
   * While it is shown, calls `look` now and then, and at once after the operator has acted.
   * @param {Session} session
   * @param {number} period The least time between two calls, in milliseconds.
   * @param {() => Promise<unknown>} look
   */
  async poll(session, period, look) {
    let wake = () => {};
    let isStale = false;
    for (const signal of [this.isShown, this.#asked, session.acts]) {
      signal.onChange(() => {
        isStale = true;
        wake();
      });
    }
    while (true) {
      const start = performance.now();
      isStale = false;
      if (this.isShown.value && !document.hidden) await look().catch(unlessRefused);
      if (isStale) continue;
      await new Promise((resolve) => {
        wake = () => resolve(null);
        setTimeout(wake, Math.max(period, RESTRAINT * (performance.now() - start)));
      });
    }
  }
}

/** @param {unknown} error */
function unlessRefused(error) {
  if (!(error instanceof Refused)) throw error;
}

/**
 * @param {HTMLElement} place
 * @param {Panel[]} panels
 */
export function tabs(place, panels) {
  const chosen = remembered(`tab-${place.id}`, panels[0].name);
  const strip = el("div", { role: "tablist" }, ...panels.map((it) => it.tab));
  fill(place, strip, ...panels.map((it) => it.element));
  panels.forEach((panel, index) => {
    panel.show = () => {
      chosen.value = panel.name;
    };
    panel.tab.addEventListener("click", panel.show);
    panel.tab.addEventListener("keydown", (event) => {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const next = move && panels.at((index + move) % panels.length);
      if (!next) return;
      next.show();
      next.tab.focus();
    });
    chosen.watch((name) => {
      const isShown = name === panel.name;
      panel.element.hidden = !isShown;
      panel.tab.ariaSelected = String(isShown);
      panel.tab.tabIndex = isShown ? 0 : -1;
      panel.isShown.value = isShown;
    });
  });
}
