// Connects to the simulation, and puts the panels on the page.

import { Refused } from "./connection.js";
import { enter } from "./gate.js";
import { bindKeys, showKeys } from "./keys.js";
import { alerts } from "./panels/alerts.js";
import { breakpoints } from "./panels/breakpoints.js";
import { clocks } from "./panels/clocks.js";
import { controls } from "./panels/controls.js";
import { expectations } from "./panels/expectations.js";
import { failures } from "./panels/failures.js";
import { holds } from "./panels/holds.js";
import { inspector } from "./panels/inspector.js";
import { journal } from "./panels/journal.js";
import { links } from "./panels/links.js";
import { log } from "./panels/log.js";
import { pinned } from "./panels/pinned.js";
import { plots } from "./panels/plots.js";
import { queue } from "./panels/queue.js";
import { summary } from "./panels/summary.js";
import { timeline } from "./panels/timeline.js";
import { tree } from "./panels/tree.js";
import { Session } from "./session.js";
import { switchTheme } from "./theme.js";
import { fill, region } from "./ui/dom.js";
import { splitter } from "./ui/splitter.js";
import { tabs } from "./ui/tabs.js";
import { iconButton, toast } from "./ui/widgets.js";

// A refusal that no panel has a better place for is told to the operator.
addEventListener("unhandledrejection", (event) => {
  if (!(event.reason instanceof Refused)) return;
  event.preventDefault();
  toast(event.reason.message, "bad");
});

const connection = await enter();
const session = new Session(
  connection,
  ...(await Promise.all([connection.call("status", {}), connection.call("tree", {})])),
);
region("gate").hidden = true;
region("console").hidden = false;

clocks(region("clocks"), session);
alerts(region("alerts"), session);
summary(region("summary"), session);
const commands = {
  ...controls(region("controls"), session),
  ...timeline(region("timeline"), session),
  ...tree(region("tree"), session),
  ...inspector(region("inspector"), session),
};
const stage = [plots, links].map((panel) => panel(session));
const dock = [log, pinned, queue, failures, holds, breakpoints, expectations, journal].map(
  (panel) => panel(session),
);
tabs(region("stage"), stage);
tabs(region("dock"), dock);

fill(
  region("preferences"),
  iconButton("theme", "Light or dark", switchTheme),
  iconButton("keys", "Keys", showKeys),
);
document.querySelectorAll("hr").forEach(splitter);
bindKeys(commands, [...stage, ...dock]);
