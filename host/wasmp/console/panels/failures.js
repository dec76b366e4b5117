// Every failure of the simulation, to inject and to clear.

/** @import { Failure } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, fill, setText } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { List } from "../ui/list.js";
import { Panel } from "../ui/tabs.js";
import { badge, button, cell, matcher, pathLink, searchBox, toolbar } from "../ui/widgets.js";

/**
 * @param {Session} session
 * @param {string} path
 * @param {boolean} isFailed
 * @returns {[state: HTMLElement, button: HTMLElement]}
 */
export function failureControls(session, path, isFailed) {
  const toggle = () => session.act(isFailed ? "unfail" : "fail", { path });
  return [
    isFailed ? badge("Failed", "bad") : cell("nominal", "muted"),
    button(isFailed ? "Clear" : "Inject", toggle, { "data-keys": "Enter" }),
  ];
}

/** @param {Session} session */
export function failures(session) {
  const panel = new Panel("Failures");
  /** @type {Failure[]} */
  let all = [];
  /** @type {List<Failure>} */
  const list = new List({
    label: "Failures",
    class: "failures",
    columns: ["Failure", "Description", "State", ""],
    empty: "No failures.",
    key: (it) => `${it.path} ${it.failed}`,
    row: ({ path, description, failed }) => {
      const [state, toggle] = failureControls(session, path, failed);
      return el(
        "div",
        {},
        pathLink(session, path),
        cell(description, "muted"),
        el("span", {}, state),
        el("span", { class: "actions" }, toggle),
      );
    },
  });
  const draw = () => {
    const matches = matcher(search.value);
    const failed = all.filter((it) => it.failed);
    list.set((only.checked ? failed : all).filter((it) => matches(`${it.path} ${it.description}`)));
    setText(total, `${count(all.length, "failure")}, ${failed.length} injected`);
  };
  const search = searchBox("Filter failures", draw);
  const only = el("input", { type: "checkbox", onchange: draw });
  const total = el("span", { class: "cell muted end" });
  fill(panel.element, toolbar(search, el("label", {}, only, "Only injected"), total), list.element);
  panel.poll(session, 1000, async () => {
    all = (await session.call("failures", {})).failures;
    draw();
  });
  return panel;
}
