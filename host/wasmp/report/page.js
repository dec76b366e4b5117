// What both kinds of report share. Text reaches the page only as text nodes, or through `plain`.
"use strict";

/**
 * @typedef {Node | string} Content
 * @typedef {Record<string, unknown>} Settings
 * @typedef {{ traces: Settings[], x?: Settings, y?: Settings, layout?: Settings }} Drawing
 * @typedef {HTMLElement & { on(event: string, listener: (change: Settings) => void): void }} Graph
 */

/**
 * @type {{
 *   title: string,
 *   provenance: { seed: string, facts: [string, string][], files: [string, string][] },
 *   body: unknown,
 * }}
 */
const report = JSON.parse(document.getElementById("data")?.textContent ?? "");

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {Content[]} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * Adds a section to the page.
 * @param {string} title
 * @param {Content[]} children
 */
function section(title, ...children) {
  document.body.append(element("section", "", element("h2", "", title), ...children));
}

/**
 * @param {string} className
 * @param {string[]} headings
 * @param {Content[][]} rows
 */
function table(className, headings, rows) {
  /** @type {(tag: "th" | "td", cells: Content[]) => Node} */
  const row = (tag, cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));
  const head = headings.length > 0 ? [row("th", headings)] : [];
  return element("table", className, ...head, ...rows.map((cells) => row("td", cells)));
}

/**
 * A headline value, with a label beneath it.
 * @param {string} value
 * @param {string} label
 */
function figure(value, label, className = "") {
  return element("div", "figure", element("b", className, value), element("span", "faint", label));
}

/**
 * @param {string} kind
 * @param {Content[]} figures
 */
function header(kind, ...figures) {
  document.title = `${report.title}: ${kind}`;
  const name = element("div", "", element("h1", "", report.title), element("span", "faint", kind));
  document.body.append(element("header", "", name, ...figures));
}

/** @param {[string, string][]} own The facts that come first. */
function provenance(own) {
  const { facts, files } = report.provenance;
  const digests = files.map(([name, digest]) => [name, element("code", "", digest)]);
  section(
    "Provenance",
    element("div", "card", table("brief", [], [...own, ...facts])),
    element("div", "card rows", table("brief", ["File", "SHA-256"], digests)),
  );
}

/**
 * Text for plotly, which would take some of it for links and styles.
 * @param {string} text
 */
function plain(text) {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/**
 * The present colours of a variable in the style sheet.
 * @param {string} name
 */
function colours(name) {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim().split(" ");
}

/**
 * A plot that is drawn only near the viewport, so that a page can have hundreds.
 * @param {() => Drawing} describe
 * @param {(graph: Graph) => void} [listen] Called once, when the plot can send events.
 */
function plot(describe, listen) {
  const node = element("div", "plot");
  let [isNear, isStale, isNew] = [false, true, true];
  const draw = async () => {
    if (!isNear || !isStale) return;
    isStale = false;
    const { traces, x, y, layout } = describe();
    const [faint, rule, card, text] = ["faint", "rule", "card", "text"].flatMap(colours);
    /** @type {Settings} */
    const ticks = { exponentformat: "e", minexponent: 6, ticklabelstandoff: 4 };
    const axis = { gridcolor: rule, zeroline: false, automargin: true, ...ticks };
    const graph = await Plotly.react(
      node,
      traces,
      {
        margin: { l: 48, r: 8, t: 10, b: 24 },
        font: { color: faint, family: "system-ui, sans-serif", size: 11 },
        paper_bgcolor: card,
        plot_bgcolor: card,
        hoverlabel: { bgcolor: card, bordercolor: rule, font: { color: text }, namelength: -1 },
        modebar: { bgcolor: card, color: faint, activecolor: text },
        showlegend: false,
        xaxis: { ...axis, ...x },
        yaxis: { ...axis, ...y },
        ...layout,
      },
      {
        responsive: true,
        displaylogo: false,
        showTips: false,
        modeBarButtons: [["zoom2d", "pan2d", "autoScale2d", "toImage"]],
      },
    );
    if (isNew) listen?.(/** @type {Graph} */ (graph));
    isNew = false;
  };
  const redraw = () => {
    isStale = true;
    void draw();
  };
  /** @param {boolean} near */
  const notice = (near) => {
    isNear = near;
    void draw();
  };
  const observer = new IntersectionObserver((all) => notice(all.at(-1)?.isIntersecting ?? false), {
    rootMargin: "1000px",
  });
  observer.observe(node);
  addEventListener("beforeprint", () => notice(true));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  return { node, redraw };
}
