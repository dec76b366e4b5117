// Getting in: the token, and what the page says without a simulation.

import { Connection, probe } from "./connection.js";
import { el, fill, region } from "./ui/dom.js";

const RETRY = 2000;

const OBSTACLES = {
  missing: [
    "This address has no token",
    "Open the whole address that wasmp printed when it started, or paste it here.",
  ],
  refused: [
    "The token is not this simulation’s",
    "Each start of wasmp makes a new one. Open the address that it printed, or paste it here.",
  ],
  gone: [
    "The simulation cannot be reached",
    "Start it with “wasmp serve”, and open the address that it prints.",
  ],
};

/** Moves the token out of the address bar, where anybody who sees the screen could read it. */
function takeToken() {
  const given = new URLSearchParams(location.search).get("token");
  if (given) {
    sessionStorage.setItem("token", given);
    history.replaceState(null, "", location.pathname);
  }
  return sessionStorage.getItem("token") ?? "";
}

/** @param {keyof typeof OBSTACLES} obstacle */
function explain(obstacle) {
  const [title, advice] = OBSTACLES[obstacle];
  const label = "Address or token";
  const input = el("input", { "aria-label": label, placeholder: label, required: true });
  const form = el("form", {}, input, el("button", { class: "primary" }, "Connect"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    sessionStorage.setItem("token", input.value.trim().replace(/^.*token=/, ""));
    location.reload();
  });
  fill(
    region("gate"),
    el("img", { src: "icon.svg", alt: "" }),
    el("h1", {}, title),
    el("p", { class: "muted" }, advice),
    obstacle !== "gone" && form,
  );
  region("gate").hidden = false;
  input.focus();
}

/**
 * A tunnel that has dropped may come back. The page then starts afresh.
 * @param {string} token
 */
async function awaitReturn(token) {
  do await new Promise((resolve) => setTimeout(resolve, RETRY));
  while ((await probe(token)) === "gone");
  location.reload();
}

/**
 * Gives the connection. If there can be none, the page says why, and this never comes back.
 * @returns {Promise<Connection>}
 */
export async function enter() {
  const token = takeToken();
  const connection = token ? await Connection.open(token) : null;
  if (connection) {
    connection.isOpen.onChange(() => awaitReturn(token));
    return connection;
  }
  if (!token) explain("missing");
  else if ((await probe(token)) === "refused") explain("refused");
  else {
    explain("gone");
    awaitReturn(token);
  }
  return new Promise(() => {});
}
