// Storing and restoring, in memory and as files.

/** @import { Breakpoint } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { ask, askText } from "../ui/dialog.js";
import { el, fill } from "../ui/dom.js";
import { clock } from "../ui/format.js";
import { List } from "../ui/list.js";
import { Panel } from "../ui/tabs.js";
import { button, cell, iconButton, toast, toolbar } from "../ui/widgets.js";

/**
 * @param {Session} session
 * @param {{ name?: string, file?: string }} place
 */
export async function store(session, place) {
  const { name, file, time_ns } = await session.act("store", place);
  toast(`Stored breakpoint ${name ?? file} at ${clock(time_ns)}`);
}

/**
 * @param {Session} session
 * @param {Breakpoint} breakpoint
 */
export function askRewind(session, { name, time_ns }) {
  const effect = `The simulation holds and goes to ${clock(time_ns)}, and the journal with it.`;
  ask(
    `Rewind to breakpoint ${name}`,
    [el("p", {}, effect), el("p", { class: "muted" }, "Store first to be able to come back here.")],
    [{ label: "Rewind", run: () => session.act("restore", { name }) }],
  );
}

/** @param {Session} session */
export function breakpoints(session) {
  const panel = new Panel("Breakpoints");
  /** @type {List<Breakpoint>} */
  const list = new List({
    label: "Breakpoints",
    class: "breakpoints",
    columns: ["Time", "Name", "Events", ""],
    empty: "No breakpoint is in memory. Store one to be able to rewind to it.",
    key: (it) => JSON.stringify(it),
    row: (it) => {
      const forget = () => session.act("forget", { name: it.name });
      return el(
        "div",
        {},
        cell(clock(it.time_ns), "mono"),
        cell(it.name),
        cell(it.events.toLocaleString("en"), "mono"),
        el(
          "span",
          { class: "actions" },
          button("Rewind", () => askRewind(session, it), { icon: "rewind", "data-keys": "Enter" }),
          iconButton("close", "Forget", forget, { "data-keys": "Delete" }),
        ),
      );
    },
  });
  session.breakpoints.watch((all) => {
    list.set(all.toSorted((a, b) => a.time_ns - b.time_ns));
    panel.setCount(all.length);
  });

  const named = { label: "Name", hint: "It is kept in memory, and shown on the timeline." };
  const filed = { label: "File", hint: "A path inside the folder that wasmp serves." };
  const storeNamed = () =>
    askText("Store a breakpoint", named, {
      Store: (name) => store(session, name ? { name } : {}),
    });
  const storeFile = () =>
    askText("Store to a file", filed, { Store: (file) => store(session, { file }) });
  const restoreFile = () =>
    askText("Restore from a file", filed, { Restore: (file) => session.act("restore", { file }) });
  fill(
    panel.element,
    toolbar(
      button("Store with a name…", storeNamed, { icon: "flag" }),
      button("Store to a file…", storeFile, { icon: "save" }),
      button("Restore from a file…", restoreFile, { icon: "rewind" }),
    ),
    list.element,
  );
  return panel;
}
