// Drawing curves with plotly: a strip for each unit, over one axis of time.

/** @import { Breakpoint } from "../../protocol.js" */
/** @import { Curve } from "./curve.js" */

import { el, printable } from "../../ui/dom.js";
import { timeUnit } from "../../ui/format.js";

/** In pixels: the least height of a strip of quantities, and the space between two strips. */
const STRIP = 54;
const GAP = 14;
/** The height of a strip of states, against one of quantities. */
const STATES = 0.45;

/**
 * Plotly reads tags in a label, `%{…}` in some, and entities last.
 * @param {string} text
 */
function plain(text) {
  return printable(text.slice(0, 60)).replace(/[&<>%$]/g, (it) => `&#${it.charCodeAt(0)};`);
}

export class Figure {
  element = el("div", { class: "figure" });
  /** The operator is dragging in it, which a redraw would break off. */
  isHeld = false;
  #plot = el("div");
  /** @type {HTMLElement | undefined} */
  #script;
  #onReady;

  /** @param {() => void} onReady Is called when plotly has arrived, so that it can draw. */
  constructor(onReady) {
    this.#onReady = onReady;
    this.element.append(this.#plot);
    this.#plot.addEventListener("pointerdown", () => {
      this.isHeld = true;
    });
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, () => {
        this.isHeld = false;
      });
    }
  }

  /**
   * The style sheet's colour, resolved for the theme.
   * @param {string} name
   */
  #color(name) {
    this.element.style.color = `var(--${name})`;
    return getComputedStyle(this.element).color;
  }

  /**
   * @param {Curve[]} curves
   * @param {number} window How many of the latest nanoseconds to show; zero for all.
   * @param {Breakpoint[]} breakpoints
   */
  async draw(curves, window, breakpoints) {
    // Plotly is over 4 MB, so only a page that plots loads it.
    this.#script ??= document.head.appendChild(
      el("script", { src: "plotly.js", onload: this.#onReady }),
    );
    if (!("Plotly" in globalThis)) return;
    const times = curves.flatMap(({ points }) =>
      points.length ? [points[0][0], points[points.length - 1][0]] : [],
    );
    const last = Math.max(0, ...times);
    const first = Math.max(Math.min(last, ...times), window ? last - window : 0);
    const unit = timeUnit(Math.max(last - first, last / 100) / 3);
    const strips = [...Map.groupBy(curves, (it) => JSON.stringify([it.unit, it.states])).values()];

    const data = strips.flatMap((strip, index) =>
      strip.map((curve) => this.#trace(curve, index, first, unit.size)),
    );
    const marks = breakpoints.filter((it) => it.time_ns > first && it.time_ns <= last);
    const weights = strips.map(([curve]) => (curve.states.length ? STATES : 1));
    const total = weights.reduce((sum, it) => sum + it, 0);
    const height = Math.max(this.element.clientHeight, total * STRIP + strips.length * GAP + 40);
    const share = (1 - (GAP / height) * (strips.length - 1)) / total;
    const [text, line, paper] = ["muted", "line", "surface"].map((it) => this.#color(it));
    const axis = {
      gridcolor: line,
      zeroline: false,
      automargin: true,
      ticks: "outside",
      ticklen: 4,
      tickcolor: paper,
    };

    let top = 1;
    const axes = strips.map(([curve], index) => {
      const domain = [Math.max(0, top - weights[index] * share), top];
      top = domain[0] - GAP / height;
      return [`yaxis${index ? index + 1 : ""}`, { ...axis, domain, ...scale(curve) }];
    });
    /** @type {Partial<Plotly.Layout>} */
    const layout = {
      ...Object.fromEntries(axes),
      xaxis: {
        ...axis,
        anchor: "free",
        position: 0,
        ticksuffix: ` ${unit.name}`,
        spikethickness: 1,
        hoverformat: ".6~g",
      },
      shapes: marks.map(({ time_ns }) => ({
        type: "line",
        ...{ x0: time_ns / unit.size, x1: time_ns / unit.size, yref: "paper", y0: 0, y1: 1 },
        line: { color: text, width: 1, dash: "dot" },
      })),
      width: this.element.clientWidth,
      height,
      margin: { l: 60, r: 20, t: 8, b: 30 },
      font: { family: getComputedStyle(this.element).fontFamily, size: 11, color: text },
      paper_bgcolor: paper,
      plot_bgcolor: paper,
      showlegend: false,
      hovermode: "x unified",
      hoversubplots: "axis",
      hoverlabel: { bordercolor: line, namelength: -1, font: { color: this.#color("text") } },
      // A zoom lasts until the axes mean something else.
      uirevision: `${unit.name} ${window} ${curves.map((it) => it.column.path)}`,
    };
    await Plotly.react(this.#plot, data, layout, { displayModeBar: false, showTips: false });
  }

  /**
   * @param {Curve} curve
   * @param {number} strip
   * @param {number} first
   * @param {number} unit
   * @returns {Plotly.Data}
   */
  #trace(curve, strip, first, unit) {
    const points = curve.points.filter(([time]) => time >= first);
    const isSmooth = curve.column.primitive.startsWith("Float");
    return {
      type: "scatter",
      mode: points.length === 1 ? "markers" : "lines",
      name: plain(curve.label),
      x: points.map(([time]) => time / unit),
      y: points.map(([, value]) => value),
      yaxis: `y${strip ? strip + 1 : ""}`,
      line: {
        color: this.#color(`curve-${curve.color}`),
        width: 1.6,
        shape: isSmooth ? "linear" : "hv",
      },
    };
  }
}

/**
 * @param {Curve} curve
 * @returns {Partial<Plotly.LayoutAxis>}
 */
function scale({ unit, states }) {
  if (!states.length)
    return { title: { text: plain(unit), standoff: 6 }, exponentformat: "e", nticks: 5 };
  const range = [-0.25, states.length - 0.75];
  return { range, fixedrange: true, tickvals: [...states.keys()], ticktext: states.map(plain) };
}
