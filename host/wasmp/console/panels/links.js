// The links at and below the selected model, as a diagram and as a list.

/** @import { Link } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { el, fill, setText } from "../ui/dom.js";
import { count } from "../ui/format.js";
import { List } from "../ui/list.js";
import { Panel } from "../ui/tabs.js";
import { iconButton, pathLink, toolbar } from "../ui/widgets.js";
import { diagram } from "./links/diagram.js";
import { graphOf } from "./links/graph.js";

const LIMIT = 2000;

/** @param {Session} session */
export function links(session) {
  const panel = new Panel("Links");
  const canvas = el("div", { class: "diagram" });
  const total = el("span", { class: "cell muted", id: "link-count" });
  /** @type {List<Link>} */
  const list = new List({
    label: "Links",
    class: "links",
    empty: "No link starts or ends here.",
    key: (it) => `${it.from} ${it.to}`,
    row: ({ kind, from, to }) =>
      el(
        "div",
        {},
        pathLink(session, from),
        el("span", { class: `wire ${kind}`, title: `${kind} link` }),
        pathLink(session, to),
      ),
  });

  const load = async () => {
    if (!panel.isShown.value) return;
    const path = session.selection.value;
    const answer = await session.call("links", { path, limit: LIMIT });
    if (path !== session.selection.value) return;
    const graph = graphOf(answer.links, path);
    const isPart = graph.omitted > 0 || answer.count > LIMIT;
    setText(total, `${isPart ? "Some of the " : ""}${count(answer.count, "link")} of ${path}`);
    list.set([...new Map(answer.links.map((it) => [`${it.from} ${it.to}`, it])).values()]);
    canvas.hidden = graph.nodes.length === 0;
    fill(
      canvas,
      diagram(graph, path, (model) => session.show(model)),
    );
  };
  for (const signal of [panel.isShown, session.selection, session.tree]) signal.onChange(load);

  const up = () => session.show(session.selection.value.replace(/\/[^/]*$/, "") || "/");
  const key = ["field", "event", "interface"].map((kind) =>
    el("span", {}, el("span", { class: `wire ${kind}` }), kind),
  );
  fill(
    panel.element,
    toolbar(
      iconButton("up", "Select the parent", up),
      total,
      el("span", { class: "key end" }, ...key),
    ),
    canvas,
    list.element,
  );
  return panel;
}
