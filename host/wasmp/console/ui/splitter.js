// The edges between regions, which move by dragging or with the arrow keys.

import { remembered } from "../signal.js";

const LEAST = 140;
const STRIDE = 24;

/**
 * `data-sizes` names the region whose size the edge sets, as the style property `--NAME`. A
 * vertical edge is to the right of that region, and a horizontal one above it.
 * @param {HTMLElement} edge
 */
export function splitter(edge) {
  const name = edge.dataset.sizes ?? "";
  const isVertical = edge.ariaOrientation === "vertical";
  const box = () => document.getElementById(name)?.getBoundingClientRect() ?? new DOMRect();
  const size = remembered(`size-${name}`, 0, localStorage);
  size.watch((pixels) => {
    document.body.style.setProperty(`--${name}`, pixels ? `${pixels}px` : null);
    edge.ariaValueNow = String(pixels);
  });
  /** @param {number} pixels */
  const resize = (pixels) => {
    size.value = Math.round(Math.max(LEAST, pixels));
  };

  edge.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    edge.setPointerCapture(event.pointerId);
  });
  edge.addEventListener("pointermove", ({ pointerId, x, y }) => {
    if (edge.hasPointerCapture(pointerId)) resize(isVertical ? x - box().left : box().bottom - y);
  });
  edge.addEventListener("dblclick", () => {
    size.value = 0;
  });
  edge.addEventListener("keydown", ({ key }) => {
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowDown: -1, ArrowUp: 1 }[key];
    if (move) resize((isVertical ? box().width : box().height) + move * STRIDE);
  });
}
