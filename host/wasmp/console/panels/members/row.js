// One member as a row: its name, its value, and buttons by its kind.

/** @import { Reading, Type } from "../../protocol.js" */
/** @import { Session } from "../../session.js" */
/** @import { IconName } from "../../ui/icons.js" */
/** @import { Part } from "./parts.js" */

import { Signal } from "../../signal.js";
import { el, fill, printable, setText } from "../../ui/dom.js";
import { count } from "../../ui/format.js";
import { icon } from "../../ui/icons.js";
import { button, cell, iconButton, LONGEST, pathLink } from "../../ui/widgets.js";
import { failureControls } from "../failures.js";
import { askCondition, holdButton } from "../holds.js";
import { call, edit, execute, force, pin } from "./actions.js";
import { isNumeric, isSmall } from "./parts.js";
import { brief } from "./values.js";

/**
 * @typedef {object} Content
 * @property {Node | string} value
 * @property {(HTMLElement | false)[]} [actions]
 * @property {(reading: Reading | undefined) => void} [show] Only if it is to be watched.
 */

/** @type {Record<string, (session: Session, part: Part) => Content>} */
const KINDS = { field, property, failure, operation, "entry-point": entryPoint };

/**
 * @param {Session} session
 * @param {{ part: Part, depth: number, isOpen?: boolean }} entry
 * @param {() => void} toggle
 */
export function memberRow(session, { part, depth, isOpen }, toggle) {
  const { value, actions = [], show } = (KINDS[part.kind] ?? connector)(session, part);
  const flow = [part.input && "in", part.output && "out"].filter(Boolean).join(" ");
  const tag = part.kind === "field" ? flow : part.kind.replace("-", " ");
  const element = el(
    "div",
    { style: `--depth: ${depth}`, "data-path": part.path, "aria-expanded": isOpen },
    el(
      "span",
      { class: "name", title: part.description },
      el("span", { class: "twist", onclick: toggle }, isOpen !== undefined && icon("open")),
      el("span", { class: "cell" }, part.name),
      tag && el("span", { class: "tag" }, tag),
    ),
    el("span", { class: "value" }, value),
    cell(part.unit, "muted"),
    el("span", { class: "actions" }, ...actions),
  );
  return { element, show };
}

/**
 * A button that stays lit while something is so.
 * @param {IconName} name
 * @param {string} label
 * @param {string} key
 * @param {(isWanted: boolean) => unknown} set
 */
function toggler(name, label, key, set) {
  /** @type {HTMLButtonElement} */
  const element = iconButton(name, label, () => set(element.ariaPressed !== "true"), {
    title: `${label} (${key})`,
    "data-keys": key,
  });
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {Reading | undefined} reading
 * @param {Type} type
 */
function showValue(element, reading, type) {
  if (!reading) return;
  const isError = "error" in reading;
  setText(element, brief(reading, type).slice(0, LONGEST));
  element.title = printable((isError ? reading.error.message : reading.text).slice(0, LONGEST));
  element.classList.toggle("bad", isError);
  element.classList.toggle("forced", !isError && reading.forced);
}

/** @type {(session: Session, part: Part) => Content} */
function field(session, part) {
  const { path, type, range } = part;
  if (!type || range) return { value: "" };
  if (!isSmall(type))
    return { value: cell(type.count ? count(type.count, "item") : type.name, "muted") };

  const value = button("", () => edit(session, part, type), {
    class: "cell live",
    "data-keys": "Enter",
  });
  const plotter = toggler("plot", "Plot", "p", (isWanted) => session.plot(path, isWanted));
  const pinner = toggler("pin", "Pin", "w", (isWanted) => pin(session, part, isWanted));
  const forcer = toggler("lock", "Force", "f", (isWanted) =>
    isWanted ? force(session, part) : session.act("unforce", { path }),
  );
  const holder = toggler("stop", "Hold on a condition", "h", () =>
    askCondition(session, `${path} `),
  );
  const gap = () => el("span", { class: "gap" });
  forcer.classList.add("warn");
  return {
    value,
    actions: [type.primitive ? holder : gap(), forcer, pinner, isNumeric(type) ? plotter : gap()],
    show(reading) {
      showValue(value, reading, type);
      forcer.ariaPressed = String(value.classList.contains("forced"));
      pinner.ariaPressed = String(session.pinned.value.some((it) => it.path === path));
      plotter.ariaPressed = String(session.plotted.value.includes(path));
    },
  };
}

/**
 * Reading a property runs its model's code, so that is done only on request.
 * @type {(session: Session, part: Part) => Content}
 */
function property(session, part) {
  const { path, type, access } = part;
  if (!type) return { value: "" };
  const value = el("span", { class: "cell live" });
  const read = async () => showValue(value, await session.read(path), type);
  const write = () => edit(session, part, type, () => access !== "WriteOnly" && read());
  return {
    value,
    actions: [
      access !== "ReadOnly" && button("Set…", write),
      access !== "WriteOnly" && button("Read", read, { "data-keys": "Enter" }),
    ],
  };
}

/** @type {(session: Session, part: Part) => Content} */
function failure(session, { path }) {
  const [value, action] = [el("span"), el("span")];
  const isFailed = new Signal(/** @type {boolean | undefined} */ (undefined));
  isFailed.onChange((is) => {
    const [state, toggle] = failureControls(session, path, is === true);
    fill(value, is !== undefined && state);
    fill(action, toggle);
  });
  return {
    value,
    actions: [action],
    show(reading) {
      if (reading) isFailed.value = "error" in reading ? undefined : reading.value === true;
    },
  };
}

/** @type {(session: Session, part: Part) => Content} */
function operation(session, part) {
  const names = part.parameters?.filter((it) => it.direction !== "Return");
  return {
    value: cell(`(${names?.map((it) => it.name).join(", ")})`, "muted"),
    actions: [button("Call…", () => call(session, part), { "data-keys": "Enter" })],
  };
}

/** @type {(session: Session, part: Part) => Content} */
function entryPoint(session, { path }) {
  const run = button("Execute", () => execute(session, path), { "data-keys": "Enter" });
  return { value: "", actions: [holdButton(session, path), run] };
}

/**
 * A container, a reference, or an end of an event.
 * @type {(session: Session, part: Part) => Content}
 */
function connector(session, { kind, targets = [] }) {
  if (targets.length === 1) return { value: pathLink(session, targets[0]) };
  const text = targets.length
    ? count(targets.length, kind === "event-source" ? "sink" : "model")
    : "";
  return {
    value: el("span", { class: "cell muted", title: targets.slice(0, 20).join("\n") }, text),
  };
}
