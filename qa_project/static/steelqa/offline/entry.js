// Making an entry from a row, and keeping it. Its `values` are what the result's own page would post.
import { isoDay } from "./days.js";
import { sittingOf } from "./sitting.js";
import { isFull, saveEntry } from "./store.js";
import { byId, say } from "./text.js";

const TOAST_MS = { ok: 3000, warn: 15_000, bad: 15_000 };
let toastTimer;

export const dayField = (entry) => (entry.row.kind === "weld" ? "inspected_on" : "day");
export const taskMarks = (values) => Object.keys(values).filter((name) => name.startsWith("task-")).map((name) => values[name]);
export const isRejection = ({ values }) => values.verdict === "rejected" || taskMarks(values).includes("failed");

export function toast(text, tone) {
  Object.assign(byId("toast"), { textContent: text, className: `note ${tone}`, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (byId("toast").hidden = true), TOAST_MS[tone]);
}

/** `verdict` is "accepted", "rejected" or blank. */
export function newEntry(list, row, verdict) {
  const { user, project, time_zone, calendar, equipment } = list;
  const sitting = sittingOf(list);
  const typedDay = sitting.day.trim();
  const values = { ...row.values, client_id: crypto.randomUUID() };
  const entry = { user, project, time_zone, calendar, equipment, row, values, seen: row.seen };
  values[dayField(entry)] = typedDay || isoDay(Date.now(), list);
  if (row.kind === "weld") {
    Object.assign(values, { verdict, report_number: sitting.report_number, equipment: sitting[values.method] ?? "" });
  } else if (verdict === "accepted") {
    for (const task of row.tasks) values[`task-${task}`] = "passed";
  } else if (verdict === "rejected" && row.tasks.length === 1) {
    values[`task-${row.tasks[0]}`] = "failed";
  }
  return { ...entry, madeAt: Date.now(), downloadedAt: list.downloaded_at, isDatedByClock: !typedDay };
}

/** Answers why it is not kept, or nothing. With a full store the entry matters more than its photos. */
export async function keep(draft, photos = []) {
  const entry = { ...draft, state: "waiting", refusal: null };
  const stored = photos.filter((photo) => photo.entry);
  let photosLost = false;
  try {
    const isSaved = await saveEntry(entry, photos).catch((error) => {
      if (!isFull(error) || stored.length === photos.length) throw error;
      photosLost = true;
      return saveEntry({ ...entry, photosLost }, stored);
    });
    if (!isSaved) return say("already-sent");
  } catch (error) {
    return say(isFull(error) ? "store-full" : "store-failed");
  }
  if (photosLost) toast(say("photos-lost"), "warn");
  else toast(say("saved", { label: entry.row.label }), "ok");
  document.dispatchEvent(new Event("entry-ready"));
  return "";
}
