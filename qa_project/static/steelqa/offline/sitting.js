// What the entries of one sitting have in common: the date, the report number and the equipment.
import { isoDay, shownDay } from "./days.js";
import { recall, remember } from "./device.js";
import { byId, isolated, say } from "./text.js";

const form = byId("sitting");
const nameFor = (list) => `sitting-${list.user}-${list.project}`;

export function offerEquipment(select, list, method) {
  const items = list.equipment.filter((item) => item.method === method);
  const label = (item) => (item.calibrated ? item.serial : `${item.serial} (${say("not-calibrated")})`);
  select.replaceChildren(new Option(say("no-equipment"), ""), ...items.map((item) => new Option(label(item), item.id)));
  select.closest(".field").hidden = !items.length;
  select.value = sittingOf(list)[method] ?? "";
}

/** `day` is blank unless one was typed. What was chosen lapses at midnight. */
export function sittingOf(list) {
  const kept = recall(nameFor(list));
  const sitting = { day: "", report_number: "", ...(kept?.on === isoDay(Date.now(), list) && kept) };
  for (const { name } of form.querySelectorAll("select")) {
    const ids = list.equipment.filter((item) => item.method === name).map((item) => String(item.id));
    if (!["", ...ids].includes(sitting[name])) sitting[name] = ids.length === 1 ? ids[0] : "";
  }
  return sitting;
}

export function showSitting(list) {
  const today = isoDay(Date.now(), list);
  const summarise = () => {
    const { day, report_number } = sittingOf(list);
    const chosen = [...form.querySelectorAll(".field:not([hidden]) select")].map((select) => `${select.name}: ${select.selectedOptions[0].text}`);
    const date = `${form.elements.day.labels[0].textContent}: ${isolated(shownDay(day || today, list))}`;
    const part = (text) => Object.assign(document.createElement("span"), { textContent: isolated(text) });
    byId("sitting-summary").replaceChildren(...[date, report_number, ...chosen].filter(Boolean).map(part));
  };
  for (const name of ["day", "report_number"]) form.elements[name].value = sittingOf(list)[name];
  form.elements.day.placeholder = shownDay(today, list);
  for (const select of form.querySelectorAll("select")) offerEquipment(select, list, select.name);
  form.onsubmit = (event) => event.preventDefault();
  form.oninput = () => {
    remember(nameFor(list), { ...Object.fromEntries(new FormData(form)), on: isoDay(Date.now(), list) });
    summarise();
  };
  summarise();
}
