// Light or dark: as the system has it, until the operator chooses.

import { remembered, Signal } from "./signal.js";

const system = matchMedia("(prefers-color-scheme: dark)");
const chosen = remembered("theme", "", localStorage);

export const theme = new Signal("");

function apply() {
  const name = chosen.value || (system.matches ? "dark" : "light");
  document.documentElement.style.colorScheme = name;
  theme.value = name;
}

export function switchTheme() {
  chosen.value = theme.value === "dark" ? "light" : "dark";
}

chosen.watch(apply);
system.addEventListener("change", apply);
