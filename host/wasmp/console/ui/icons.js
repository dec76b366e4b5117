// Line drawings on a grid of 16.

import { svg } from "./dom.js";

const PATHS = {
  run: "M4.5 2.8v10.4L13 8z",
  hold: "M5 3v10M11 3v10",
  step: "M3.5 3.5v9L10 8zM13 3v10",
  rewind: "M2.5 2.5v3.5H6M2.8 6A5.5 5.5 0 1 1 2.7 9.5",
  flag: "M4 14V2.5h8.5L10.5 5.5l2 3H4",
  plot: "M2 2v12h12M4.5 10.5l3-4.5 2.5 2.5 3.5-5",
  pin: "M5 2.5h6M6 2.5V7L4 10h8l-2-3V2.5M8 10v4",
  lock: "M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5",
  edit: "M2.5 13.5l.7-3.2 7.8-7.8 2.5 2.5-7.8 7.8z",
  stop: "M5.4 1.7h5.2l3.7 3.7v5.2l-3.7 3.7H5.4l-3.7-3.7V5.4zM6.5 5.8v4.4M9.5 5.8v4.4",
  close: "M4 4l8 8M12 4l-8 8",
  open: "M6 4l4 4-4 4",
  up: "M8 13V3M4 7l4-4 4 4",
  model: "M8 2l5.5 3v6L8 14l-5.5-3V5zM2.5 5L8 8l5.5-3M8 8v6",
  group: "M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z",
  service: "M2.5 3h11v4h-11zM2.5 9h11v4h-11zM5 5h.01M5 11h.01",
  member: "M8 6a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
  warning: "M8 2l6.5 11.5h-13zM8 6.5v3M8 11.5h.01",
  reload: "M13.5 2.5v3.5H10M13.2 6A5.5 5.5 0 1 0 13.3 9.5",
  theme: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2v12M8 5h5M8 8h6M8 11h5",
  keys: "M1.5 4h13v8h-13zM4.5 6.5h.01M8 6.5h.01M11.5 6.5h.01M5 9.5h6",
  save: "M8 2.5v8M4.5 7L8 10.5 11.5 7M3 13.5h10",
};

/** @typedef {keyof typeof PATHS} IconName */

/** @param {IconName} name */
export function icon(name) {
  return svg(
    "svg",
    { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": true },
    svg("path", { d: PATHS[name] }),
  );
}
