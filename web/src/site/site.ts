// What the three pages share: the server they came from and the light or dark theme.

import { Client } from "../api/client";
import { button, byId } from "../ui/dom";
import { icon } from "../ui/icons";
import { recall, remember } from "../ui/storage";

/** Relative, so that the pages also work under a proxy's path prefix. */
export const client = new Client(new URL(".", location.href));

export function setUpTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let choice = recall("theme");
  const isDark = (): boolean => (choice === null ? system.matches : choice === "dark");
  const toggle = button(
    { class: "button quiet", id: "theme", title: "Dark theme", "aria-label": "Dark theme" },
    flip,
    icon("theme"),
  );

  function apply(): void {
    // Swagger UI knows this class too.
    document.documentElement.classList.toggle("dark-mode", isDark());
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
    toggle.setAttribute("aria-pressed", String(isDark()));
  }

  function flip(): void {
    const wantsDark = !isDark();
    choice = wantsDark === system.matches ? null : wantsDark ? "dark" : "light";
    remember("theme", choice);
    apply();
  }

  system.addEventListener("change", apply);
  byId("masthead").append(toggle);
  apply();
}
