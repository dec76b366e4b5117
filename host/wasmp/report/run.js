// The report of a run.
"use strict";

/**
 * @typedef {{
 *   name: string, unit: string, labels: string[], stepped: boolean,
 *   times: number[], values: (number | null)[],
 * }} Curve
 * @typedef {{
 *   end: { time: number, events: number, seed: string, held: boolean } | null,
 *   error: string | null,
 *   expectations: { name: string | null, rule: string, status: string, detail: string }[],
 *   recording: { curves: Curve[], rows: number, stride: number, leftOut: number },
 *   log: [time: number, kind: string, path: string, message: string, isAlarm: boolean][],
 *   forgotten: number,
 * }} Run
 */

const MOST_CURVES = 6;
const MOST_MARKS = 40;
const MOST_LINES = 1000;

/**
 * The unit in which a span of seconds reads best, and its size.
 * @param {number} span
 * @returns {[string, number]}
 */
function timeUnit(span) {
  /** @type {[string, number][]} */
  const units = [
    ["d", 86400],
    ["h", 3600],
    ["min", 60],
  ];
  return units.find(([, size]) => span >= 3 * size) ?? ["s", 1];
}

/** @param {number} seconds */
function clock(seconds) {
  const [whole = "0", fraction = ""] = seconds.toFixed(seconds < 1e6 ? 9 : 6).split(".");
  /** @param {number} size */
  const part = (size) => String(Math.floor(Number(whole) / size) % 60).padStart(2, "0");
  const hours = Math.floor(Number(whole) / 3600);
  return `${hours}:${part(60)}:${part(1)}${`.${fraction}`.replace(/\.?0*$/, "")}`;
}

/**
 * Gathers the parts of an array or a structure that can share an axis.
 * @param {Curve[]} curves
 */
function groups(curves) {
  /** @type {{ name: string, first: Curve, curves: Curve[] }[]} */
  const all = [];
  for (const curve of curves) {
    const name = /^(.*\.[^./]+?)(\[\d+\]|\.[^./[]+)$/.exec(curve.name)?.[1] ?? curve.name;
    const last = all.at(-1);
    const fits = last?.name === name && last.first.unit === curve.unit;
    const isNumeric = curve.labels.length === 0 && last?.first.labels.length === 0;
    if (fits && isNumeric && last.curves.length < MOST_CURVES) last.curves.push(curve);
    else all.push({ name, first: curve, curves: [curve] });
  }
  return all.map((it) => (it.curves.length > 1 ? it : { ...it, name: it.first.name }));
}

/** @param {Run} run */
function showPlots({ recording, log, end }) {
  const [unit, size] = timeUnit(end?.time ?? 0);
  const alarms = log.filter((line) => line[4]).slice(0, MOST_MARKS);
  /** @type {unknown[] | undefined} */
  let range;
  /** @param {Settings} change */
  const follow = (change) => {
    if ("xaxis.range[0]" in change) range = [change["xaxis.range[0]"], change["xaxis.range[1]"]];
    else if ("xaxis.autorange" in change) range = undefined;
    else return;
    for (const card of cards) card.redraw();
  };
  const cards = groups(recording.curves).map(({ name, first, curves }) => {
    const { labels } = first;
    /** @returns {Drawing} */
    const describe = () => ({
      traces: curves.map((curve, index) => ({
        name: plain(curve.name.slice(name.length)),
        x: curve.times.map((time) => time / size),
        y: curve.values,
        mode: curve.times.length > 1 ? "lines" : "markers",
        line: {
          color: colours("curves")[index],
          width: 1.5,
          shape: curve.stepped ? "hv" : "linear",
        },
        hoverinfo: curves.length > 1 ? "x+y+name" : "x+y",
      })),
      x: { ticksuffix: ` ${unit}`, ...(range && { range: [...range] }) },
      y: {
        uirevision: range ? "kept" : undefined,
        ...(labels.length > 0 && {
          tickvals: [...labels.keys()],
          ticktext: labels.map(plain),
          range: [-0.25, labels.length - 0.75],
        }),
      },
      layout: {
        hovermode: "x",
        showlegend: curves.length > 1,
        legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
        shapes: alarms.map(([time]) => ({
          ...{ type: "line", x0: time / size, x1: time / size, yref: "paper", y0: 0, y1: 1 },
          line: { color: colours("error")[0], width: 1, dash: "dot" },
        })),
      },
    });
    const { node, redraw } = plot(describe, (graph) => graph.on("plotly_relayout", follow));
    const title = element("h3", "", name, " ", element("span", "faint", first.unit));
    return { node: element("figure", "card", title, node), redraw };
  });
  const { rows, stride, leftOut } = recording;
  const notes = [
    `${rows.toLocaleString("en")} rows.`,
    stride > 1 && `Of each ${stride}, the lowest and the highest value are shown.`,
    leftOut > 0 && `${leftOut} more columns are only in the recording.`,
    alarms.length > 0 && "Dotted lines mark warnings and errors.",
    "Drag to zoom all plots, and double-click to go back.",
  ];
  const note =
    cards.length > 0
      ? notes.filter(Boolean).join(" ")
      : "Nothing was recorded. Name values with --record PATH, or in the scenario's [record].";
  const grid = element("div", "grid", ...cards.map((card) => card.node));
  section("Recording", element("p", "faint", note), grid);
}

/** @param {Run} run */
function showLog({ log, forgotten }) {
  const [search, rows] = [element("input", ""), element("div", "card rows")];
  const note = element("span", "faint");
  Object.assign(search, { type: "search", placeholder: "Filter", ariaLabel: "Filter the log" });
  const fill = () => {
    const wanted = search.value.toLowerCase();
    const found = log.filter((line) => line.slice(1, 4).join(" ").toLowerCase().includes(wanted));
    const lines = found.slice(0, MOST_LINES).map(([time, kind, path, message, isAlarm]) => {
      return [clock(time), element("span", isAlarm ? "error" : "", kind), path, message];
    });
    rows.replaceChildren(table("log", ["Time", "Kind", "Sender", "Message"], lines));
    const lost = forgotten > 0 ? `; ${forgotten} earlier ones were not kept` : "";
    note.textContent = `${lines.length} of ${log.length} messages${lost}`;
  };
  search.addEventListener("input", fill);
  fill();
  section(
    "Log",
    ...(log.length > 0 ? [search, note, rows] : [element("p", "faint", "It is empty.")]),
  );
}

/** @param {Run} run */
function showRun(run) {
  const { end, error, expectations } = run;
  const judged = expectations.filter((it) => it.status !== "skipped");
  const met = judged.filter((it) => it.status === "passed").length;
  const hasFailed = error !== null || met < judged.length;
  const word = hasFailed
    ? "Failed"
    : end?.held
      ? "Held"
      : judged.length > 0
        ? "Passed"
        : "Finished";
  const score = judged.length > 0 ? `${met} of ${judged.length} expectations` : "no expectations";
  header(
    "wasmp run",
    figure(word, score, hasFailed ? "failed" : "passed"),
    figure(clock(end?.time ?? 0), "simulation time"),
    figure((end?.events ?? 0).toLocaleString("en"), "events"),
    figure(run.log.filter((line) => line[4]).length.toLocaleString("en"), "warnings and errors"),
  );
  if (error !== null) section("Failure", element("pre", "card failed", error));
  if (expectations.length > 0) {
    const rows = expectations.map(({ name, rule, status, detail }) => {
      const more = status === "passed" ? [] : [element("div", status, detail)];
      const named = name === null ? [rule] : [name, " ", element("code", "faint", rule)];
      return [element("b", status, status), element("div", "", ...named, ...more)];
    });
    section("Expectations", element("div", "card rows", table("brief", [], rows)));
  }
  if (end) showPlots(run);
  showLog(run);
  provenance([["Seed", end?.seed ?? report.provenance.seed]]);
}

showRun(/** @type {Run} */ (report.body));
