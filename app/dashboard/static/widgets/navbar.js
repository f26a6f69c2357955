// The bar at the top: the sections, the theme and signing out.
import { currentAddress } from "../core/address.js";
import { h, refill } from "../core/dom.js";
import { words } from "../core/format.js";
import { signOut } from "../core/session.js";
import { toggleTheme } from "../core/theme.js";
import { actionButton } from "./controls.js";
import { badge } from "./page.js";

const SECTIONS = ["fraud", "communities", "forecasts", "data", "jobs"];

export const brand = () => [h("img", { src: "/dashboard/icon.svg", alt: "", width: 26, height: 26 }), "Cometary"];

export function drawNavbar(session) {
  const navbar = document.querySelector(".navbar");
  navbar.hidden = !session;
  if (!session) return;
  const current = currentAddress().route.split("/")[0] || SECTIONS[0];
  const entry = (name) => h("a", { href: `#/${name}`, "aria-current": name === current && "page" }, words(name));
  const themeLabel = "Switch between light and dark";
  refill(
    navbar,
    h("button.skip", { type: "button", onclick: () => document.querySelector("main").focus() }, "Skip to content"),
    h("a.brand", { href: "#/" }, brand()),
    h("nav", { "aria-label": "Sections" }, SECTIONS.map(entry)),
    h(
      "div.row",
      session.scope === "read" && badge("read only"),
      h("button.quiet.theme", { type: "button", "aria-label": themeLabel, title: themeLabel, onclick: toggleTheme }),
      actionButton("Sign out", signOut, "quiet"),
    ),
  );
}
