// The tabs, the theme and the help.

import { onClick, part } from "./page";
import { preferences } from "./storage";

const TABS = ["program", "calc"] as const;
type Tab = (typeof TABS)[number];

export class Header {
  constructor(private readonly opened: (tab: Tab) => void) {
    TABS.forEach((tab, index) => {
      onClick(`${tab}-tab`, () => this.select(tab));
      part(`${tab}-tab`).addEventListener("keydown", ({ key }) => {
        const other = TABS[1 - index];
        if (!other || (key !== "ArrowLeft" && key !== "ArrowRight")) return;
        this.select(other);
        part(`${other}-tab`).focus();
      });
    });
    onClick("show-help", () => part("help", HTMLDialogElement).showModal());
  }

  select(chosen: Tab): void {
    for (const tab of TABS) {
      part(tab).hidden = tab !== chosen;
      part(`${tab}-tab`).setAttribute("aria-selected", String(tab === chosen));
      part(`${tab}-tab`).tabIndex = tab === chosen ? 0 : -1;
    }
    this.opened(chosen);
  }
}

/** The system's theme, unless the user has chosen the other. */
export function followTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const ofSystem = () => (system.matches ? "dark" : "light");
  const root = document.documentElement;
  const apply = (theme: string) => {
    root.dataset.theme = theme;
    part("theme").textContent = theme === "dark" ? "Light" : "Dark";
    part("theme").title = `Use the ${theme === "dark" ? "light" : "dark"} theme`;
    document.dispatchEvent(new Event("themechange"));
  };
  const applyStored = () => apply(preferences.get("theme") ?? ofSystem());
  onClick("theme", () => {
    const theme = root.dataset.theme === "dark" ? "light" : "dark";
    if (theme === ofSystem()) preferences.remove("theme");
    else preferences.set("theme", theme);
    apply(theme);
  });
  system.addEventListener("change", applyStored);
  applyStored();
}
