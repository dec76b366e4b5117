// Drawing a graph of models.

/** @import { Edge, Graph } from "./graph.js" */
/** @import { Slot } from "./layout.js" */

import { isWithin } from "../../session.js";
import { svg } from "../../ui/dom.js";
import { arrange, NODE } from "./layout.js";

const MARGIN = 12;
/** How many characters of a name fit in a node. */
const LETTERS = 14;
/** How far a diagram shrinks to fit before it scrolls. */
const SMALLEST = 0.75;

/**
 * @param {Graph} graph
 * @param {string} scope Models outside it are drawn fainter.
 * @param {(model: string) => void} choose
 */
export function diagram(graph, scope, choose) {
  const { slots, routes } = arrange(graph);
  const [xs, ys] = [slots.map((it) => it.x), slots.map((it) => it.y)];
  const left = Math.min(0, ...xs) - NODE.width / 2 - MARGIN;
  const width = Math.max(0, ...xs) + NODE.width / 2 + MARGIN - left;
  const height = Math.max(0, ...ys) + NODE.height + 2 * MARGIN;

  /**
   * Edges meet a node side by side, in the order of where they come from.
   * @type {(route: Slot[], end: number, next: number) => number}
   */
  const port = (route, end, next) => {
    const node = route.at(end);
    const rivals = routes.map((it) => it.slots).filter((it) => it.at(end) === node);
    rivals.sort((a, b) => (a.at(next)?.x ?? 0) - (b.at(next)?.x ?? 0));
    return ((rivals.indexOf(route) + 1) / (rivals.length + 1) - 0.5) * NODE.width;
  };
  const wires = routes.map(({ edge, slots }) =>
    wire(edge, slots, port(slots, 0, 1), port(slots, -1, -2)),
  );

  /** @param {string} [model] */
  const highlight = (model) =>
    routes.forEach(({ edge }, index) => {
      wires[index].classList.toggle("faint", !!model && edge.from !== model && edge.to !== model);
    });
  const boxes = slots.map(({ model, x, y }) => {
    if (!model) return null;
    const name = model.slice(model.lastIndexOf("/") + 1) || model;
    const place = model === scope ? "selected" : isWithin(model, scope) ? "" : "outside";
    return svg(
      "g",
      {
        class: `node ${place}`,
        transform: `translate(${x} ${y})`,
        role: "button",
        tabindex: 0,
        onclick: () => choose(model),
        onkeydown: (event) => event.key === "Enter" && choose(model),
        onpointerenter: () => highlight(model),
        onpointerleave: () => highlight(),
      },
      svg("title", {}, model),
      svg("rect", { x: -NODE.width / 2, rx: 5, ...NODE }),
      svg(
        "text",
        { y: NODE.height / 2 },
        name.length > LETTERS ? `${name.slice(0, LETTERS - 1)}…` : name,
      ),
    );
  });

  const least = `min-width: ${width * SMALLEST}px; min-height: ${height * SMALLEST}px`;
  const style = `${least}; max-width: ${width}px; max-height: ${height}px`;
  const viewBox = `${left} ${-MARGIN} ${width} ${height}`;
  return svg("svg", { viewBox, style, "aria-label": "Link diagram" }, ...wires, ...boxes);
}

/**
 * @param {Edge} edge
 * @param {Slot[]} route
 * @param {number} start How far from the middle of the upper node it starts.
 * @param {number} end How far from the middle of the lower node it ends.
 */
function wire({ from, kind, links }, route, start, end) {
  const [upper, lower] = [route[0], route[route.length - 1]];
  const top = { x: upper.x + start, y: upper.y + NODE.height };
  let { x, y } = top;
  let d = `M${x} ${y}`;
  for (const slot of route.slice(1)) {
    const [next, middle] = [slot.x + (slot === lower ? end : 0), (y + slot.y) / 2];
    d += `v5C${x} ${middle} ${next} ${middle} ${next} ${slot.y - 5}v5`;
    if (slot !== lower) d += `v${NODE.height}`;
    [x, y] = [next, slot.y + NODE.height];
  }
  const head =
    upper.model === from ? `M${x} ${lower.y}l-3.5 -7h7z` : `M${top.x} ${top.y}l-3.5 7h7z`;
  const names = links.slice(0, 20).map((it) => `${it.from} → ${it.to}`);
  return svg(
    "g",
    { class: `edge ${kind}` },
    svg("title", {}, names.join("\n")),
    svg("path", { d, class: "reach" }),
    svg("path", { d }),
    svg("path", { d: head, class: "head" }),
  );
}
