// Values from all over the simulation, kept in view.

/** @import { Session } from "../session.js" */

import { fill } from "../ui/dom.js";
import { Panel } from "../ui/tabs.js";
import { MemberTable } from "./members/table.js";

/** @param {Session} session */
export function pinned(session) {
  const panel = new Panel("Pinned");
  const table = new MemberTable(session, {
    label: "Pinned values",
    empty: "Pin a value in the inspector to keep it in view. What you force is pinned too.",
  });
  session.pinned.watch((members) => {
    table.set(members.map((it) => ({ ...it, name: it.path })));
    panel.setCount(members.length);
  });
  fill(panel.element, table.list.element);
  return panel;
}
