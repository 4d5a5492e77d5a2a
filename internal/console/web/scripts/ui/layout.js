// The pieces that every page is made of.

import { el, newId } from "./dom.js";
import { icon } from "./icons.js";

/** @import { Content } from "./dom.js" */
/** @import { IconName } from "./icons.js" */

const longHeading = 60;

/**
 * @param {object} parts
 * @param {Content} parts.title
 * @param {Content} [parts.subtitle]
 * @param {{ label: string, href: string }} [parts.back]
 * @param {Content} [parts.graphic]
 * @param {Content} [parts.actions]
 */
export function pageHeader({ title, subtitle, back, graphic, actions }) {
  const heading = el("h1", { tabIndex: -1 }, title);
  heading.classList.toggle("long", heading.textContent.length > longHeading);
  const text = el("div.page-title", heading, subtitle && el("p.subtitle", subtitle));
  return el(
    "header.page-header",
    back && el("a.back", { href: back.href }, icon("back"), back.label),
    el("div.page-heading", graphic, text),
    actions && el("div.actions", actions),
  );
}

/**
 * Makes a card with a heading.
 * @param {string} title
 * @param {Content} content
 * @param {Content} [action]
 */
export function panel(title, content, action) {
  const heading = el("h2", { id: newId() }, title);
  const section = el("section.card", el("div.card-header", heading, action), content);
  section.setAttribute("aria-labelledby", heading.id);
  return section;
}

/**
 * @param {string} label
 * @param {"neutral" | "accent" | "warning"} [tone]
 */
export function badge(label, tone = "neutral") {
  return el(`span.badge.${tone}`, label);
}

/** @param {{ paused?: boolean }} agent */
export function pausedBadge(agent) {
  return agent.paused && badge("Paused", "warning");
}

/** @param {IconName} name */
export function tile(name) {
  return el("span.tile", icon(name));
}

/**
 * Makes an agent's initials, in a colour that its id keeps through a change of handle.
 * @param {{ id: string, agent_handle: string }} agent
 */
export function avatar(agent) {
  const [first = "", second] = agent.agent_handle.split("-");
  const initials = second ? first.slice(0, 1) + second.slice(0, 1) : first.slice(0, 2);
  const element = el("span.avatar", { ariaHidden: "true" }, initials);
  element.style.setProperty("--hue", String(Number.parseInt(agent.id.slice(0, 4), 16) % 360));
  return element;
}

export function brand() {
  return el("span.brand", el("img", { src: "console/icon.svg", alt: "", width: 26, height: 26 }), "Notegate");
}
