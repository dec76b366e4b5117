// From links to a graph that is small enough to read.

/** @import { Link } from "../../protocol.js" */

import { isWithin } from "../../session.js";

const MOST_NODES = 24;

/** @typedef {{ from: string, to: string, kind: string, links: Link[] }} Edge */
/** @typedef {{ nodes: string[], edges: Edge[], omitted: number }} Graph */

/**
 * Links of one kind between the same two models are one edge. If there are too many models, those
 * inside the scope are drawn as the child of the scope that they lie in; beyond that, left out.
 * @param {Link[]} links
 * @param {string} scope
 * @returns {Graph}
 */
export function graphOf(links, scope) {
  const models = new Set(links.flatMap((it) => [it.from_model, it.to_model]));
  const depth = scope === "/" ? 2 : scope.split("/").length + 1;
  /** @param {string} model */
  const lift = (model) =>
    models.size > MOST_NODES && isWithin(model, scope) ? model.split("/", depth).join("/") : model;

  const all = [...new Set([...models].map(lift))];
  const nodes = new Set(all.slice(0, MOST_NODES));
  /** @type {Map<string, Edge>} */
  const edges = new Map();
  for (const link of links) {
    const [from, to, kind] = [lift(link.from_model), lift(link.to_model), link.kind];
    if (from === to || !nodes.has(from) || !nodes.has(to)) continue;
    const key = `${from} ${to} ${kind}`;
    const edge = edges.get(key) ?? { from, to, kind, links: [] };
    edge.links.push(link);
    edges.set(key, edge);
  }
  return { nodes: [...nodes], edges: [...edges.values()], omitted: all.length - nodes.size };
}
