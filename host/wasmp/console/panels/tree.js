// The models, as a tree or as the results of a search.

/** @import { Commands } from "../keys.js" */
/** @import { Model, View } from "../protocol.js" */
/** @import { Session } from "../session.js" */
/** @import { Entry } from "./tree/outline.js" */

import { ROLES } from "../session.js";
import { el, fill, setText } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { List } from "../ui/list.js";
import { cell, iconButton, searchBox, select, toolbar } from "../ui/widgets.js";
import { Outline } from "./tree/outline.js";

/** @type {Record<string, string>} */
const ROLE_NAMES = { All: "User view", Expert: "Expert view", Debug: "Debug view" };

/**
 * @param {HTMLElement} place
 * @param {Session} session
 * @returns {Commands}
 */
export function tree(place, session) {
  const outline = new Outline();
  const search = searchBox("Search models and members", () => draw());
  const total = el("span", { class: "cell muted", id: "tree-count" });

  /** @param {Entry} entry */
  const toggle = (entry) => {
    outline.toggle(entry.path);
    draw();
  };
  /** @type {List<Entry>} */
  const list = new List({
    label: "Models",
    role: "tree",
    class: "tree",
    empty: "Nothing matches.",
    key: (it) =>
      `${it.path} ${it.depth} ${it.isOpen} ${it.isFound} ${isFaulted(session, it.model)}`,
    row: (it) => row(it, isFaulted(session, it.model), () => toggle(it)),
    onActive: (it) => session.show(it.path),
    onKey: (it, key) => {
      if (it.isOpen === (key === "ArrowLeft") && key.startsWith("Arrow")) toggle(it);
      else if (key === "ArrowLeft" && !it.isFound) session.show(it.model.parent ?? "/");
      else return false;
      return true;
    },
  });

  const draw = () => {
    const query = search.value.trim();
    const active = list.items[list.active]?.path;
    list.set(query ? outline.search(query, (it) => session.sees(it)) : outline.entries());
    list.mark(list.items.findIndex((it) => it.path === (query ? active : session.selection.value)));
    setText(total, query ? count(list.items.length, "result") : count(outline.size, "model"));
  };
  const reveal = () => {
    if (search.value.trim()) return;
    outline.reveal(session.selection.value);
    draw();
    list.moveTo(list.active);
  };

  const role = select(
    "Which members are shown",
    ROLES.map((it) => [it, ROLE_NAMES[it]]),
    (view) => {
      session.role.value = /** @type {View} */ (view);
    },
  );
  role.value = session.role.value;
  const reload = iconButton("reload", "Look for new models", () => session.reloadTree());
  fill(place, toolbar(search), list.element, toolbar(total, reload, role));

  search.addEventListener("input", () => {
    list.viewport.scrollTop = 0;
    reveal();
  });
  search.addEventListener("keydown", (event) => {
    if (!["Enter", "ArrowDown"].includes(event.key) || !list.items.length) return;
    event.preventDefault();
    list.choose(0);
    list.viewport.focus();
  });
  session.tree.watch((it) => {
    outline.load(it);
    if (!outline.has(session.selection.value)) session.selection.value = outline.firstLeaf();
    draw();
  });
  session.selection.watch(reveal);
  session.role.onChange(draw);
  session.faults.onChange(draw);
  return { "/": () => search.select(), m: () => list.viewport.focus() };
}

/**
 * @param {Session} session
 * @param {Model} model
 */
function isFaulted(session, model) {
  return session.faults.value.some((it) => it.package === model.package);
}

/**
 * @param {Entry} entry
 * @param {boolean} hasFault
 * @param {() => void} toggle
 */
function row({ path, name, model, depth, isOpen, isFound }, hasFault, toggle) {
  const isMember = path !== model.path;
  const shape = isOpen === undefined ? "model" : "group";
  return el(
    "div",
    {
      style: `--depth: ${depth}`,
      title: isMember ? path : `${path}\n${model.type}`,
      "aria-label": isFound ? path : name,
      "aria-level": depth + 1,
      "aria-expanded": isOpen,
      ondblclick: (event) => isOpen !== undefined && !event.target.closest(".twist") && toggle(),
    },
    !isFound &&
      el("span", { class: "twist", onclick: toggle }, isOpen !== undefined && icon("open")),
    icon(isMember ? "member" : model.service ? "service" : shape),
    el("span", { class: "cell" }, name),
    isFound && cell(isMember ? model.path : (model.parent ?? ""), "muted where"),
    hasFault && el("span", { class: "bad", title: "Its package has faulted" }, icon("warning")),
  );
}
