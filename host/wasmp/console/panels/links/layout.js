// Arranging a graph in layers, so that most edges run down and none runs through a node.

/** @import { Edge, Graph } from "./graph.js" */

/** In pixels. */
export const NODE = { width: 108, height: 28 };
const LAYER = 62;
const SPACE = 14;
const SWEEPS = 8;

/**
 * A node, or the place where an edge passes a layer.
 * @typedef {{ model?: string, x: number, y: number, above: Slot[], below: Slot[] }} Slot
 */

/**
 * The layer of each node: the longest way to it, without the edges that close a circle.
 * @param {Graph} graph
 */
function rank({ nodes, edges }) {
  /** @type {string[]} */
  const order = [];
  const seen = new Set();
  /** @param {string} node */
  const visit = (node) => {
    if (seen.has(node)) return;
    seen.add(node);
    for (const edge of edges) if (edge.from === node) visit(edge.to);
    order.unshift(node);
  };
  nodes.forEach(visit);

  /** @type {Map<string, number>} */
  const ranks = new Map();
  for (const node of order) {
    const touching = edges.filter((it) => it.from === node || it.to === node);
    const placed = touching.map((it) => ranks.get(it.from) ?? ranks.get(it.to) ?? -1);
    ranks.set(node, Math.max(-1, ...placed) + 1);
  }
  return ranks;
}

/** @param {Slot[]} slots */
function centre(slots) {
  return slots.reduce((sum, it) => sum + it.x, 0) / slots.length;
}

/**
 * Moves each slot towards its neighbours on one side, as far as the others of its layer allow.
 * @param {Slot[]} layer
 * @param {"above" | "below"} side
 */
function settle(layer, side) {
  for (const slot of layer) if (slot[side].length) slot.x = centre(slot[side]);
  layer.sort((a, b) => a.x - b.x);
  const wanted = centre(layer);
  let edge = -Infinity;
  for (const slot of layer) {
    const half = ((slot.model ? NODE.width : 0) + SPACE) / 2;
    slot.x = Math.max(slot.x, edge + half);
    edge = slot.x + half;
  }
  const drift = centre(layer) - wanted;
  for (const slot of layer) slot.x -= drift;
}

/**
 * @param {Graph} graph
 * @returns {{ slots: Slot[], routes: { edge: Edge, slots: Slot[] }[] }} A route runs downwards.
 */
export function arrange(graph) {
  /** @type {Slot[][]} */
  const layers = [];
  /** @type {(layer: number, model?: string) => Slot} */
  const add = (layer, model) => {
    const slot = { model, x: 0, y: layer * LAYER, above: [], below: [] };
    layers[layer] = [...(layers[layer] ?? []), slot];
    return slot;
  };
  const nodes = Object.fromEntries([...rank(graph)].map(([model, it]) => [model, add(it, model)]));

  const routes = graph.edges.map((edge) => {
    const [upper, lower] = [nodes[edge.from], nodes[edge.to]].sort((a, b) => a.y - b.y);
    const slots = [upper];
    for (let y = upper.y + LAYER; y <= lower.y; y += LAYER) {
      const [last, next] = [slots[slots.length - 1], y < lower.y ? add(y / LAYER) : lower];
      last.below.push(next);
      next.above.push(last);
      slots.push(next);
    }
    return { edge, slots };
  });

  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const layer of layers.toReversed()) settle(layer, "below");
    for (const layer of layers) settle(layer, "above");
  }
  return { slots: layers.flat(), routes };
}
