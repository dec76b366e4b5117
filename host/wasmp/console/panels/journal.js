// What has been done, as the scenario that does it again.

/** @import { Session } from "../session.js" */

import { el, fill, setText } from "../ui/dom.js";
import { Panel } from "../ui/tabs.js";
import { button, toolbar } from "../ui/widgets.js";

/** @param {Session} session */
export function journal(session) {
  const panel = new Panel("Journal");
  const page = el("pre", { class: "journal", tabindex: 0 });
  const where = el("span", { class: "cell muted" });
  let text = "";

  const look = async () => {
    const answer = await session.call("journal", {});
    const isAtEnd = page.scrollTop + page.clientHeight >= page.scrollHeight - 1;
    text = answer.text;
    setText(page, text);
    if (isAtEnd) page.scrollTop = page.scrollHeight;
    setText(
      where,
      answer.file
        ? `It is kept in ${answer.file}. A copy runs from the same folder.`
        : "It is kept in no file. A copy runs from the folder that wasmp serves.",
    );
  };
  // What was last seen can still be saved when the simulation is gone.
  const save = async () => {
    if (session.isOpen.value) await look();
    if (!text) return;
    const href = URL.createObjectURL(new Blob([text], { type: "application/toml" }));
    el("a", { href, download: "journal.toml" }).click();
    URL.revokeObjectURL(href);
  };

  fill(panel.element, toolbar(button("Save a copy", save, { icon: "save" }), where), page);
  panel.poll(session, 1000, look);
  return panel;
}
