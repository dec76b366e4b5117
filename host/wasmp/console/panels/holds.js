// Conditions that hold a run, and entry points that it holds before.

/** @import { Holds } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { askText } from "../ui/dialog.js";
import { el, fill } from "../ui/dom.js";
import { List } from "../ui/list.js";
import { Panel } from "../ui/tabs.js";
import { button, cell, iconButton, pathLink, toast, toolbar } from "../ui/widgets.js";

/**
 * @param {Session} session
 * @param {string} value How the condition starts.
 */
export function askCondition(session, value = "") {
  const hint = "The run holds each time that it becomes true, as in /Sat/Battery.charge < 40.";
  askText(
    "Hold on a condition",
    { label: "Condition", hint, value },
    {
      Add: (text) => session.setHold("when", text, true),
    },
  );
}

/**
 * An entry point that only a model calls has no event to hold before.
 * @param {Session} session
 * @param {string} path
 */
async function holdBefore(session, path) {
  await session.setHold("before", path, true);
  const described = await session.call("describe", { path });
  if ("scheduled" in described && described.scheduled) return;
  toast(`No event in the queue runs ${path} yet.`, "warn");
}

/**
 * @param {Session} session
 * @param {string} path Of an entry point.
 */
export function holdButton(session, path) {
  const isHeld = session.holds.value.before.includes(path);
  return iconButton(
    "stop",
    "Hold before",
    () => (isHeld ? session.setHold("before", path, false) : holdBefore(session, path)),
    {
      class: "quiet warn",
      title: "Hold before its events (h)",
      "aria-pressed": isHeld,
      "data-keys": "h",
    },
  );
}

/** @param {Session} session */
export function holds(session) {
  const panel = new Panel("Holds");
  /** @type {List<[keyof Holds, string]>} */
  const list = new List({
    label: "Holds",
    class: "holds",
    empty: "Nothing holds a run but its end.",
    key: String,
    row: ([kind, text]) => {
      const remove = () => session.setHold(kind, text, false);
      return el(
        "div",
        {},
        cell(kind, "muted"),
        kind === "when" ? cell(text, "mono") : pathLink(session, text),
        el(
          "span",
          { class: "actions" },
          iconButton("close", "Remove", remove, { "data-keys": "Delete" }),
        ),
      );
    },
  });
  session.holds.watch((it) => {
    const kinds = /** @type {const} */ (["when", "before"]);
    list.set(kinds.flatMap((kind) => it[kind].map((text) => [kind, text])));
    panel.setCount(list.items.length, "warn");
  });

  const hint =
    "The run holds before each of the scheduler’s events for it, as in /Sat/Computer.step.";
  const askEntryPoint = () =>
    askText(
      "Hold before an entry point",
      { label: "Entry point", hint },
      {
        Add: (path) => holdBefore(session, path),
      },
    );
  fill(
    panel.element,
    toolbar(
      button("On a condition…", () => askCondition(session)),
      button("Before an entry point…", askEntryPoint),
    ),
    list.element,
  );
  return panel;
}
