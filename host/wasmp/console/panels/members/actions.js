// What an operator can do to a member.

/** @import { Json, Member, Type } from "../../protocol.js" */
/** @import { Session } from "../../session.js" */
/** @import { Choice } from "../../ui/dialog.js" */

import { Refused } from "../../connection.js";
import { ask } from "../../ui/dialog.js";
import { el, fill } from "../../ui/dom.js";
import { toast } from "../../ui/widgets.js";
import { editor, exact } from "./values.js";

/**
 * @param {Session} session
 * @param {Member} member
 * @param {boolean} isWanted
 */
export function pin(session, member, isWanted) {
  const others = session.pinned.value.filter((it) => it.path !== member.path);
  session.pinned.value = isWanted ? [...others, member] : others;
}

/**
 * A forced field is pinned, so that it is not forgotten.
 * @param {Session} session
 * @param {Member} member
 * @param {Json} [value]
 */
export async function force(session, member, value) {
  await session.act("force", { path: member.path, value });
  if (!session.pinned.value.some((it) => it.path === member.path)) pin(session, member, true);
}

/**
 * @param {Session} session
 * @param {Member} member
 * @param {Type} type
 * @param {() => unknown} [onSet]
 */
export async function edit(session, member, type, onSet) {
  const { path, kind, description, access } = member;
  const reading = access === "WriteOnly" ? undefined : await session.read(path, true);
  if (reading && "error" in reading) throw new Refused(reading.error.message);
  const name = path.slice(path.lastIndexOf(".") + 1);
  const { fields, value } = editor({ ...member, name, type }, reading?.value);

  /** @type {Choice[]} */
  const [set, forceTo, unforce] = [
    { label: "Set", run: () => session.act("set", { path, value: value() }).then(onSet) },
    { label: "Force", run: () => force(session, member, value()) },
    { label: "Unforce", run: () => session.act("unforce", { path }) },
  ];
  const forField = reading?.forced ? [forceTo, unforce] : [set, forceTo];
  const advice = reading?.forced
    ? "It is forced: what is written to it has no effect until it is unforced."
    : "A model may overwrite a value that is set. One that is forced stays.";
  const note = kind === "field" && el("p", { class: "muted" }, advice);
  ask(path, [el("p", {}, description), ...fields, note], kind === "field" ? forField : [set]);
}

/**
 * @param {Session} session
 * @param {Member} operation
 */
export function call(session, { path, description, parameters = [] }) {
  const inputs = parameters.filter((it) => ["In", "InOut"].includes(it.direction));
  const editors = inputs.map((it) => editor(it));
  const results = el("output", { class: "results", "aria-label": "Results" });
  const run = async () => {
    fill(results);
    const given = Object.fromEntries(inputs.map((it, n) => [it.name, editors[n].value()]));
    const { result, outputs } = await session.act("call", { path, arguments: given });
    const lines = parameters.flatMap(({ name, direction, type }) => {
      const isResult = direction === "Return";
      if (!isResult && !Object.hasOwn(outputs, name)) return [];
      const text = exact(isResult ? result : outputs[name], type);
      return [el("div", {}, `${isResult ? "result" : name} = ${text} ${type.unit}`.trim())];
    });
    fill(results, ...lines, !lines.length && "Done.");
  };
  ask(
    path,
    [el("p", {}, description), ...editors.flatMap((it) => it.fields), results],
    [{ label: "Call", run, staysOpen: true }],
  );
}

/**
 * @param {Session} session
 * @param {string} path
 */
export async function execute(session, path) {
  await session.act("call", { path });
  toast(`Ran ${path}`);
}
