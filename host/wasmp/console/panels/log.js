// The log, which follows its end unless the operator has scrolled away.

/** @import { Message, Status } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { isWithin } from "../session.js";
import { ask } from "../ui/dialog.js";
import { el, fill, setText } from "../ui/dom.js";
import { clock, count } from "../ui/format.js";
import { List } from "../ui/list.js";
import { Panel } from "../ui/tabs.js";
import {
  badge,
  button,
  cell,
  matcher,
  pathLink,
  searchBox,
  select,
  toolbar,
} from "../ui/widgets.js";

/** How many messages the page keeps, and how many characters of each. */
const KEPT = 20_000;
const LONGEST = 20_000;

/** The kind of the lines that the console adds itself. */
const REWIND = "Rewind";

const TONES = new Map([
  ["Error", "bad"],
  ["Warning", "warn"],
  ["Event", "good"],
  [REWIND, "accent"],
]);

/** @typedef {Message & { number: number }} Line */

/** @param {Message} message */
function isProblem({ kind }) {
  return kind === "Warning" || kind === "Error";
}

/** @param {Session} session */
export function log(session) {
  const panel = new Panel("Log");
  /** @type {Line[]} */
  let lines = [];
  let unseen = 0;
  const kinds = new Set();

  /** @type {List<Line>} */
  const list = new List({
    label: "Log",
    class: "log",
    follows: true,
    empty: "No messages.",
    key: (it) => it.number,
    row: (it) => row(session, it),
  });
  const draw = () => {
    if (!panel.isShown.value) return;
    const matches = matcher(search.value);
    const isWanted = (/** @type {Line} */ it) =>
      (kind.value === "problems" ? isProblem(it) : ["", `=${it.kind}`].includes(kind.value)) &&
      (!only.checked || isWithin(it.path, session.selection.value)) &&
      matches(`${it.path} ${it.kind} ${it.message}`);
    list.set(lines.filter(isWanted));

    const part =
      list.items.length < lines.length ? `${list.items.length.toLocaleString("en")} of ` : "";
    setText(total, part + count(lines.length, "message"));
  };
  const search = searchBox("Filter messages", () => draw());
  const kind = select(
    "Kind",
    [
      ["", "All kinds"],
      ["problems", "Warnings and errors"],
    ],
    () => draw(),
  );
  const only = el("input", { type: "checkbox", onchange: () => draw() });
  const total = el("span", { class: "cell muted end" });
  fill(
    panel.element,
    toolbar(search, kind, el("label", {}, only, "Selected model"), total),
    list.element,
  );

  follow(session, (added) => {
    lines = lines.concat(added).slice(-KEPT);
    for (const it of added) {
      if (kinds.has(it.kind) || kinds.size >= 100) continue;
      kinds.add(it.kind);
      kind.append(Object.assign(el("option", {}, it.kind.slice(0, 30)), { value: `=${it.kind}` }));
    }
    if (!panel.isShown.value) unseen += added.filter(isProblem).length;
    panel.setCount(unseen, "warn");
    draw();
  });
  panel.isShown.onChange(() => {
    unseen = 0;
    panel.setCount(0);
    draw();
  });
  session.selection.onChange(() => only.checked && draw());
  return panel;
}

/**
 * Fetches new messages, and adds a line where time goes back.
 * @param {Session} session
 * @param {(lines: Line[]) => void} take
 */
function follow(session, take) {
  let [next, number] = [0, 0];
  let isFetching = false;
  let restores = session.restores.value;
  /** @param {Message[]} messages */
  const add = (messages) =>
    take(
      messages.map((it) => ({ ...it, message: it.message.slice(0, LONGEST), number: number++ })),
    );

  /** @param {Status} status */
  const catchUp = async (status) => {
    while (next < status.logged) {
      const page = await session.call("log", { since: Math.max(next, status.logged - KEPT) });
      next = page.first + page.messages.length;
      add(page.messages);
    }
    if (restores !== status.restores) {
      restores = status.restores;
      add([
        { time_ns: status.time_ns, path: "/", kind: REWIND, message: "a breakpoint was restored" },
      ]);
    }
  };
  session.status.watch((status) => {
    if (isFetching) return;
    isFetching = true;
    catchUp(status).finally(() => {
      isFetching = false;
    });
  });
}

/**
 * @param {Session} session
 * @param {Line} line
 */
function row(session, { time_ns, path, kind, message }) {
  const open = () => ask(`${path} at ${clock(time_ns)}`, [el("pre", {}, message)]);
  return el(
    "div",
    {},
    cell(clock(time_ns), "muted mono"),
    el("span", { class: "cell" }, badge(kind, TONES.get(kind))),
    pathLink(session, path),
    button(message.slice(0, 400), open, { class: "cell message", "data-keys": "Enter" }),
  );
}
