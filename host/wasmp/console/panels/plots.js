// Live plots of the values that the operator has chosen.

/** @import { Session } from "../session.js" */

import { Refused } from "../connection.js";
import { remembered } from "../signal.js";
import { theme } from "../theme.js";
import { askText } from "../ui/dialog.js";
import { el, fill, setText } from "../ui/dom.js";
import { HOUR, MINUTE, SECOND, span } from "../ui/format.js";
import { icon } from "../ui/icons.js";
import { Panel } from "../ui/tabs.js";
import { button, iconButton, select, tell, toolbar } from "../ui/widgets.js";
import { brief } from "./members/values.js";
import { Figure } from "./plots/figure.js";
import { Recording } from "./plots/recording.js";

const WINDOWS = [10 * SECOND, MINUTE, 10 * MINUTE, HOUR, 6 * HOUR];

/** @param {Session} session */
export function plots(session) {
  const panel = new Panel("Plots");
  const figure = new Figure(() => invalidate());
  const width = remembered("plot-window", 0);
  /** @type {Map<string, Recording>} */
  const recordings = new Map();
  const legend = el("ul", { class: "legend", "aria-label": "Plotted values" });
  const empty = el(
    "p",
    { class: "empty" },
    "Press",
    icon("plot"),
    "beside a value to plot it from now on.",
  );
  const curves = () => [...recordings.values()].flatMap((it) => it.curves);

  let isStale = false;
  const invalidate = () => {
    isStale = true;
    panel.refresh();
  };
  const arrange = () => {
    fill(legend, ...[...recordings].flatMap(([path, it]) => chips(session, path, it)));
    empty.hidden = recordings.size > 0;
    figure.element.hidden = recordings.size === 0;
    session.watchValues(
      panel,
      curves().map((it) => it.column.path),
    );
    invalidate();
  };
  /** @param {string} path */
  const add = async (path) => {
    recordings.set(path, await Recording.start(session, path, curves));
    arrange();
  };
  /** @param {string[]} paths */
  const match = async (paths) => {
    for (const [path, recording] of recordings) {
      if (paths.includes(path)) continue;
      recordings.delete(path);
      arrange();
      await recording.discard();
    }
    for (const path of paths.filter((it) => !recordings.has(it))) {
      await add(path).catch((error) => {
        if (session.isOpen.value) session.plot(path, false);
        throw error;
      });
    }
  };
  // One change is finished before the next begins, so that no path is recorded twice.
  let change = Promise.resolve();
  session.plotted.watch(() => {
    change = change.then(() => match(session.plotted.value)).catch(tell);
  });
  session.plotted.onChange(() => panel.show());

  for (const signal of [theme, width, session.breakpoints, panel.isShown])
    signal.onChange(invalidate);
  new ResizeObserver(invalidate).observe(figure.element);
  session.readings.onChange((readings) => {
    curves().forEach(({ column }, index) => {
      const face = legend.children[index].querySelector("output");
      const text = brief(readings[column.path], column);
      if (face && text) setText(face, `${text} ${column.unit}`.trim());
    });
  });
  panel.poll(session, 200, async () => {
    const live = session.isOpen.value ? [...recordings.values()] : [];
    const hasNews = await Promise.all(live.map((it) => it.fetch()));
    isStale ||= hasNews.includes(true);
    if (!recordings.size || !isStale || figure.isHeld) return;
    isStale = false;
    await figure.draw(curves(), width.value, session.breakpoints.value);
  });

  const hint = "A field, a model, or a pattern such as /Satellite/*.power.";
  const askPath = () =>
    askText(
      "Plot",
      { label: "Path", hint },
      {
        Plot: async (path) => {
          if (recordings.has(path)) throw new Refused(`${path} is plotted already`);
          await add(path);
          session.plot(path, true);
        },
      },
    );
  const windows = select(
    "Time shown",
    [["0", "Whole run"], ...WINDOWS.map(windowOption)],
    (value) => {
      width.value = Number(value);
    },
  );
  windows.value = String(width.value);
  const clear = () => {
    session.plotted.value = [];
  };
  fill(
    panel.element,
    toolbar(
      button("Add…", askPath, { icon: "plot" }),
      windows,
      button("Clear", clear, { class: "quiet end" }),
    ),
    legend,
    figure.element,
    empty,
  );
  arrange();
  return panel;
}

/**
 * @param {number} width
 * @returns {[string, string]}
 */
function windowOption(width) {
  return [String(width), `Last ${span(width)}`];
}

/**
 * An entry of the legend for each curve of a recording.
 * @param {Session} session
 * @param {string} path
 * @param {Recording} recording
 */
function chips(session, path, { curves }) {
  return curves.map(({ column, label, color }) =>
    el(
      "li",
      { style: `--curve: var(--curve-${color})` },
      button(label, () => session.show(column.path), { class: "cell", title: column.path }),
      el("output", { class: "mono", "aria-live": "off" }),
      iconButton("close", `Stop plotting ${path}`, () => session.plot(path, false)),
    ),
  );
}
