// Words come translated from the server, in the page. Users' text only ever becomes textContent.
import { language } from "./device.js";

export const byId = (id) => document.getElementById(id);
export const count = (number) => number.toLocaleString(language, { useGrouping: false });
export const isolated = (text) => `\u2068${text}\u2069`;

export const fill = (template, slots) =>
  template.replace(/\{(\w+)\}/g, (_slot, name) => (typeof slots[name] === "number" ? count(slots[name]) : isolated(slots[name])));

export const say = (word, slots = {}) => fill(document.querySelector(`[data-word="${word}"]`).textContent, slots);

export function setSlots(element, texts) {
  for (const slot of element.querySelectorAll("[data-slot]")) slot.textContent = texts[slot.dataset.slot] ?? "";
  return element;
}

export const stamp = (templateId, texts = {}) => setSlots(byId(templateId).content.firstElementChild.cloneNode(true), texts);

export function showUnsent(number) {
  const shown = document.querySelector("[data-unsent]");
  shown.textContent = count(number);
  shown.classList.toggle("count", number > 0);
}

/** Why a download was not stored. */
export function downloadProblem({ status, data }, user) {
  if (status === 401) return say("status-signed-out", { person: user });
  return data.detail ?? say("no-download");
}
