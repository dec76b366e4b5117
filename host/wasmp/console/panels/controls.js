// The state, and running, holding, stepping and the speed.

/** @import { Commands } from "../keys.js" */
/** @import { Status } from "../protocol.js" */
/** @import { Session } from "../session.js" */

import { Refused } from "../connection.js";
import { remembered } from "../signal.js";
import { askText } from "../ui/dialog.js";
import { el, fill, setText } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { button, select } from "../ui/widgets.js";

const SPEEDS = [0.1, 0.5, 1, 2, 5, 10, 60, 600, 3600, Infinity];
const STEPS = ["event", "time-step", "100ms", "1s", "10s", "1min", "10min", "1h"];

/**
 * @param {HTMLElement} place
 * @param {Session} session
 * @returns {Commands}
 */
export function controls(place, session) {
  const stride = remembered("stride", "time-step");
  const isRunning = session.status.map((it) => it.running);
  const speed = session.status.map((it) => it.speed);

  const runOrHold = () => session.act(isRunning.value ? "hold" : "run", {});
  const step = () => !isRunning.value && session.act("step", { by: stride.value });
  /** @param {string} by */
  const stepBy = async (by) => {
    // A step answers only at its end, but a refusal comes before the answer to a later request.
    await Promise.race([session.act("step", { by }), session.call("status", {})]);
    stride.value = by;
  };
  /** @param {number | undefined} factor */
  const setSpeed = (factor) =>
    factor && session.act("speed", { factor: factor === Infinity ? null : factor });

  const run = button("", runOrHold, { class: "primary run", title: "Run or hold (Space)" });
  const stepper = button("Step", step, { icon: "step", title: "Step (s)" });
  const until = button("Until…", () => askEnd(session), { title: "Run until a time (u)" });
  const strides = menu("Step by", STEPS, nameStep, {
    choose: (by) => {
      stride.value = by;
    },
    ask: () =>
      askText(
        "Step by",
        { label: "Duration", hint: "A time such as 250ms or 90min." },
        {
          Step: stepBy,
        },
      ),
  });
  const speeds = menu("Speed", SPEEDS.map(String), nameSpeed, {
    choose: (factor) => setSpeed(Number(factor)),
    ask: () =>
      askText(
        "Speed",
        { label: "Factor", hint: "A multiple of real time, such as 2.5." },
        {
          Set: (text) => {
            if (!(Number(text) > 0)) throw new Refused("a speed is a number above zero");
            return setSpeed(Number(text));
          },
        },
      ),
  });

  stride.watch(strides.show);
  speed.watch((factor) => speeds.show(String(factor ?? Infinity)));
  isRunning.watch((running) => {
    fill(run, icon(running ? "hold" : "run"), running ? "Hold" : "Run");
    stepper.disabled = running;
  });
  const buttons = el(
    "fieldset",
    {},
    el("div", { class: "group" }, run, until),
    el("div", { class: "group" }, stepper, strides.element),
    speeds.element,
  );
  session.isOpen.watch((isOpen) => {
    buttons.disabled = !isOpen;
  });
  fill(place, stateLamp(session), buttons);

  const now = () => speed.value ?? Infinity;
  return {
    " ": runOrHold,
    s: step,
    u: () => askEnd(session),
    "+": () => setSpeed(SPEEDS.find((it) => it > now())),
    "-": () => setSpeed(SPEEDS.findLast((it) => it < now())),
  };
}

/** @param {Session} session */
function askEnd(session) {
  const hint = "A simulation time such as 6h, or how long to run from now.";
  askText(
    "Run until a time",
    { label: "Time", hint },
    {
      "Run until": (until) => session.act("run", { until }),
      "Run for": (span) => session.act("run", { for: span }),
    },
  );
}

/** @param {string} by */
function nameStep(by) {
  return by.replace("time-step", "time step").replace(/^([\d.]+)(?=[a-z]+$)/, "$1 ");
}

/** @param {string} factor */
function nameSpeed(factor) {
  if (factor === "Infinity") return "Free";
  return factor === "1" ? "Real time" : `${factor} ×`;
}

/**
 * A list of the usual values, the present one, and a way to give another.
 * @param {string} label
 * @param {string[]} usual
 * @param {(value: string) => string} name
 * @param {{ choose(value: string): unknown, ask(): void }} on
 */
function menu(label, usual, name, on) {
  let present = "";
  const element = select(label, [], (value) => {
    if (value) return on.choose(value);
    element.value = present;
    return on.ask();
  });
  /** @param {string} value */
  const show = (value) => {
    const options = [...new Set([...usual, value])];
    fill(
      element,
      ...options.map((it) => el("option", { value: it }, name(it))),
      el("option", { value: "" }, "Other…"),
    );
    present = value;
    element.value = value;
  };
  return { element, show };
}

/** @param {Session} session */
function stateLamp(session) {
  const lamp = el("output", { "aria-label": "State" });
  const show = () => {
    const [text, tone] = session.isOpen.value ? look(session.status.value) : ["Offline", "bad"];
    setText(lamp, text);
    lamp.className = `state ${tone}`;
    if (!document.title.startsWith(text)) document.title = `${text} · wasmp`;
  };
  session.status.watch(show);
  session.isOpen.onChange(show);
  return lamp;
}

/** @param {Status} status */
function look({ state, running, stopped }) {
  if (running) return ["Executing", "good"];
  return [state, state === "Standby" && !stopped?.error ? "warn" : "bad"];
}
