// The selected model and its members.

/** @import { Commands } from "../keys.js" */
/** @import { Description } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { Refused } from "../connection.js";
import { el, fill } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { badge, cell } from "../ui/widgets.js";
import { MemberTable } from "./members/table.js";

/** What an operator uses most comes first. */
const ORDER = ["field", "property", "failure", "operation", "entry-point"];

/** @param {{ kind: string }} member */
function rank({ kind }) {
  return ORDER.includes(kind) ? ORDER.indexOf(kind) : ORDER.length;
}

/**
 * @param {HTMLElement} place
 * @param {Session} session
 * @returns {Commands}
 */
export function inspector(place, session) {
  const heading = el("div", { class: "heading" });
  const about = el("p", { class: "about" });
  const table = new MemberTable(session, {
    label: "Members",
    empty: "It has no members in this view.",
    onActive: (it) =>
      fill(about, el("code", {}, it.path), it.type?.name, el("span", {}, it.description)),
  });
  fill(place, heading, table.list.element, about);

  /** @type {Description | undefined} */
  let model;
  const draw = () => {
    if (!model) return;
    const { members, name, path, state, type, description } = model;
    const visible = members.filter((it) => session.sees(it));
    const more = members.filter((it) => it.view !== "None").length - visible.length;
    fill(
      heading,
      el("div", {}, el("h2", { class: "cell" }, name), badge(state), cell(type, "muted mono")),
      cell(path, "muted mono"),
      description && el("p", {}, description),
    );
    fill(
      about,
      visible.some((it) => it.kind === "field") && "Click a value to set or force it.",
      more > 0 && el("span", {}, `The expert or debug view has ${count(more, "more member")}.`),
    );
    table.set(visible.toSorted((a, b) => rank(a) - rank(b)));
  };
  const load = async () => {
    const path = session.selection.value;
    const answer = await session.call("describe", { path }).catch((error) => {
      if (!(error instanceof Refused && session.isOpen.value)) throw error;
      return { path, name: path, description: error.message, type: "", state: "Gone", members: [] };
    });
    if (path !== session.selection.value) return;
    const isOther = path !== model?.path;
    model = answer;
    draw();
    if (isOther) table.reveal(session.wanted.value.path);
  };

  session.selection.watch(load);
  session.tree.onChange(load);
  session.role.onChange(draw);
  session.wanted.onChange(
    ({ path }) => model?.path === session.selection.value && table.reveal(path),
  );
  return { i: () => table.list.viewport.focus() };
}
