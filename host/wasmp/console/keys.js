// The keys that work everywhere, and the list of all keys.

/** @import { Panel } from "./ui/tabs.js" */

import { switchTheme } from "./theme.js";
import { ask } from "./ui/dialog.js";
import { el } from "./ui/dom.js";

/** @typedef {Record<string, () => unknown>} Commands What keys do, by `KeyboardEvent.key`. */

const HELP = {
  Anywhere: [
    ["Space", "Run or hold"],
    ["s", "Step"],
    ["u", "Run until a time"],
    ["+ -", "Faster, slower"],
    ["b", "Store a breakpoint"],
    ["r", "Rewind to the last breakpoint"],
    ["/", "Search the tree"],
    ["m i", "Go to the models, the inspector"],
    ["1 … 9 0", "Show a panel"],
    ["t", "Light or dark"],
    ["Esc", "Leave a box or a dialog"],
  ],
  "In a list": [
    ["↑ ↓", "Move; also Home, End and the page keys"],
    ["← →", "Close, open"],
    ["Enter", "Edit, call, inject or open"],
    ["p", "Plot"],
    ["w", "Pin"],
    ["f", "Force or unforce"],
    ["h", "Hold on a value, or before an entry point"],
    ["Delete", "Remove a hold or a breakpoint"],
  ],
};

export function showKeys() {
  /** @param {string} key */
  const cap = (key) => (key === "…" ? key : el("kbd", {}, key));
  const sections = Object.entries(HELP).flatMap(([title, keys]) => [
    el("h3", {}, title),
    el(
      "dl",
      { class: "keys" },
      ...keys.flatMap(([key, does]) => [
        el("dt", {}, ...key.split(" ").map(cap)),
        el("dd", {}, does),
      ]),
    ),
  ]);
  ask("Keys", sections);
}

/**
 * @param {Commands} commands
 * @param {Panel[]} panels
 */
export function bindKeys(commands, panels) {
  /** @type {Commands} */
  const all = { ...commands, t: switchTheme, "?": showKeys };
  panels.forEach((panel, index) => {
    all[(index + 1) % 10] = () => {
      panel.show();
      /** @type {HTMLElement} */ (panel.element.querySelector(".viewport") ?? panel.tab).focus();
    };
  });

  // A button that was clicked does not keep the focus, or Space would press it again.
  addEventListener("click", ({ target, detail }) => {
    const button = target instanceof Element && detail > 0 && target.closest("button");
    if (!button || button !== document.activeElement || button.closest("dialog")) return;
    button.blur();
    /** @type {HTMLElement | null} */ (button.closest(".viewport"))?.focus();
  });

  addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (!(target instanceof HTMLElement) || document.querySelector("dialog[open]")) return;
    if (target.matches("input:not([type=checkbox]), select")) {
      if (key === "Escape") target.blur();
    } else if (
      Object.hasOwn(all, key) &&
      !(key === " " && target.matches("button, input, summary"))
    ) {
      event.preventDefault();
      if (!event.repeat || key === "s") all[key]();
    }
  });
}
