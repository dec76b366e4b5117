// The report of a campaign.
"use strict";

/**
 * @typedef {[passed: number, failed: number, error: number]} Counts
 * @typedef {{
 *   name: string, unit: string, dispersion: string | null, absent: number, sample: string[],
 *   bins: [number | string, Counts][], width: number | null,
 *   statistics: Record<string, number | null> | null,
 * }} Distribution
 * @typedef {{
 *   identity: string, counts: Counts, leftOut: number, columns: Distribution[],
 *   expectations: { name: string, counts: Counts }[],
 *   sample: [run: number, status: string][],
 *   unmet: [run: number, status: string, message: string][],
 * }} Campaign
 */

const STATUSES = ["passed", "failed", "error"];

/** @param {Counts} counts */
function total([passed, failed, error]) {
  return passed + failed + error;
}

/**
 * Only all is 100%, and only none is 0%.
 * @param {number} share
 */
function percent(share) {
  const isExact = Math.abs(share - Math.round(share)) < 1e-12;
  if (isExact) return `${Math.round(share) * 100}%`;
  return share > 0.999 ? ">99.9%" : share < 0.001 ? "<0.1%" : `${(share * 100).toFixed(1)}%`;
}

/**
 * The Wilson score interval of a pass rate, at 95%.
 * @param {Counts} counts
 */
function interval(counts) {
  const [z, runs, passed] = [1.959964, total(counts), counts[0]];
  const half = z * Math.sqrt((passed * (runs - passed)) / runs + (z * z) / 4);
  return [-half, half]
    .map((it) => percent((passed + (z * z) / 2 + it) / (runs + z * z)))
    .join(" to ");
}

/**
 * A patch in the colour of a status, which follows the colour scheme.
 * @param {number} status
 */
function patch(status, grow = 0) {
  const made = element("i", "");
  const paint = () => {
    made.style.cssText = `flex: ${grow}; background: ${colours("marks")[status]}`;
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", paint);
  paint();
  return made;
}

function key() {
  return element("span", "key", ...STATUSES.flatMap((name, status) => [patch(status), name]));
}

/** @param {Campaign["expectations"]} expectations */
function showPassRates(expectations) {
  const rows = expectations.map(({ name, counts }) => {
    if (total(counts) === 0) return [name, "skipped", "", "", "", ""];
    const bar = element("div", "bar", ...counts.map((count, status) => patch(status, count)));
    const rate = element("b", "", percent(counts[0] / total(counts)));
    return [name, rate, bar, interval(counts), String(counts[1]), String(counts[2])];
  });
  const headings = ["Expectation", "Passed", "", "95% interval", "Failed", "Not reached"];
  section("Pass rates", element("div", "card rows", table("", headings, rows)));
}

/** @param {Distribution} column */
function histogram({ name, unit, dispersion, absent, bins, width, statistics }) {
  const { node } = plot(() => ({
    traces: STATUSES.map((status, index) => ({
      ...{ type: "bar", name: status, marker: { color: colours("marks")[index] } },
      x: bins.map(([at]) => (width === null ? plain(String(at)) : at)),
      y: bins.map(([, counts]) => counts[index]),
      ...(width !== null && { width: width * 0.92 }),
    })),
    x: { type: width === null ? "category" : "linear", showgrid: false },
    layout: { barmode: "stack", hovermode: "x unified", bargap: 0.3 },
  }));
  const title = element("h3", "", name, " ", element("span", "faint", unit));
  const remarks = [dispersion, absent > 0 && `${absent} runs gave no finite value`].filter(Boolean);
  const card = element("figure", "card", title, element("div", "faint", remarks.join("; ")), node);
  if (statistics) {
    const cells = Object.values(statistics).map((it) =>
      String(it === null ? "" : +it.toPrecision(4)),
    );
    card.append(table("statistics", Object.keys(statistics), [cells]));
  }
  return card;
}

/** @param {Campaign} campaign */
function showScatter({ columns, sample, counts }) {
  const firstResult = columns.findIndex((column) => column.dispersion === null);
  /** @type {(label: string, chosen: number) => HTMLSelectElement} */
  const chooser = (label, chosen) => {
    const select = element("select", "", ...columns.map((it) => element("option", "", it.name)));
    select.addEventListener("change", () => redraw());
    return Object.assign(select, { selectedIndex: chosen, ariaLabel: label });
  };
  const [across, up] = [chooser("Across", 0), chooser("Up", Math.max(firstResult, 1))];
  /** @param {HTMLSelectElement} select */
  const axis = (select) => {
    const { name, unit, statistics, sample } = /** @type {Distribution} */ (
      columns[select.selectedIndex]
    );
    const title = { text: plain(unit ? `${name} [${unit}]` : name), standoff: 8 };
    const values = sample.map((cell) => (statistics ? Number.parseFloat(cell) : plain(cell)));
    return { values, settings: { title, type: statistics ? "linear" : "category" } };
  };
  const { node, redraw } = plot(() => {
    const [x, y] = [axis(across), axis(up)];
    const traces = STATUSES.map((status, index) => {
      /** @type {(value: unknown, at: number) => boolean} */
      const isOurs = (_, at) => sample[at]?.[1] === status;
      return {
        ...{
          mode: "markers",
          hoverinfo: "text+x+y",
          x: x.values.filter(isOurs),
          y: y.values.filter(isOurs),
        },
        text: sample.filter(isOurs).map(([run]) => `run ${run}`),
        marker: { color: colours("marks")[index], size: 6, opacity: 0.8 },
      };
    });
    return { traces, x: x.settings, y: y.settings };
  });
  node.classList.add("tall");
  const share = sample.length < total(counts) ? `A sample of ${sample.length} runs` : "Every run";
  const note = element("span", "faint", `${share}:`, key());
  section("One value against another", up, across, note, element("div", "card", node));
}

/** @param {Campaign} campaign */
function showCampaign(campaign) {
  const { counts, expectations, columns, unmet, leftOut } = campaign;
  const [[passed, failed, errors], runs] = [counts, total(counts)];
  header(
    "wasmp campaign",
    figure(
      `${percent(passed / runs)} passed`,
      `${interval(counts)}, at 95%`,
      passed < runs ? "" : "passed",
    ),
    figure(runs.toLocaleString("en"), "runs"),
    figure(failed.toLocaleString("en"), "failed", failed > 0 ? "failed" : ""),
    figure(errors.toLocaleString("en"), "ended in an error", errors > 0 ? "error" : ""),
  );
  if (expectations.length > 0) showPassRates(expectations);
  for (const isVaried of [false, true]) {
    const cards = columns.filter((it) => (it.dispersion !== null) === isVaried).map(histogram);
    const more =
      leftOut > 0 && !isVaried ? `${leftOut} more columns are only in the results. ` : "";
    const note = element("p", "faint", more, "Numbers of runs:", key());
    const title = isVaried ? "Varied values" : "Values at the end";
    if (cards.length > 0) section(title, note, element("div", "grid", ...cards));
  }
  if (columns.length > 1) showScatter(campaign);
  if (unmet.length > 0) {
    const rows = unmet.map(([run, status, why]) => [
      String(run),
      element("b", status, status),
      why,
    ]);
    const first = unmet.length < runs - passed ? `These are the first ${unmet.length}. ` : "";
    const hint = `${first}To see one alone, add --replay RUN to the campaign's command.`;
    const list = element("div", "card rows", table("brief", ["Run", "Status", "Why"], rows));
    section("Runs that did not pass", element("p", "faint", hint), list);
  }
  provenance([
    ["Campaign", campaign.identity],
    ["Seed", report.provenance.seed],
  ]);
}

showCampaign(/** @type {Campaign} */ (report.body));
