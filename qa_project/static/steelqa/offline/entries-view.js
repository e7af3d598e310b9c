// The user's entries: refused ones first, each with its reason and the ways to deal with it.
import { shownDay } from "./days.js";
import { language } from "./device.js";
import { openEditor, reasonOf } from "./editor.js";
import { dayField, isRejection, toast } from "./entry.js";
import * as store from "./store.js";
import { byId, count, say, stamp } from "./text.js";

const ORDER = ["refused", "waiting", "sent"];
const TONES = { refused: "bad", waiting: "warn", sent: "info" };
const MOST_SENT_SHOWN = 50;

function stateWord({ state, recorded, tried }) {
  if (state !== "sent" && recorded) return `photos-${state}`;
  return state === "waiting" && tried ? "unconfirmed" : state;
}

async function resend(entry, changes = {}) {
  await store.changeEntry(entry.number, { ...changes, state: "waiting", refusal: null });
  document.dispatchEvent(new Event("entry-ready"));
}

/** One answer serves all the entries of which the same was asked. */
async function settleDay(asked, day, entries) {
  for (const entry of entries.filter((other) => other.refusal?.days && other.refusal.detail === asked.refusal.detail)) {
    await resend(entry, { values: { ...entry.values, [dayField(entry)]: day }, isDatedByClock: false });
  }
}

/** To the record that has the entry's label today. */
function redirect(entry, { id, seen }) {
  const named = { [entry.row.kind === "weld" ? "weld" : "joint"]: String(id) };
  const key = entry.row.key.replace(/\/\d+\//, `/${id}/`);
  const row = { ...entry.row, key, seen, values: { ...entry.row.values, ...named } };
  return resend(entry, { row, seen, values: { ...entry.values, ...named } });
}

async function discard(entry) {
  const warning = isRejection(entry) && !entry.recorded ? "discard-rejection" : "discard";
  if (!confirm(say(warning, { label: entry.row.label }))) return;
  // A recorded one goes on hiding its row.
  if (!entry.recorded) return store.discardEntry(entry.number);
  for (const photo of await store.photosOf(entry)) await store.dropPhoto(photo.id);
  await store.changeEntry(entry.number, { state: "sent", refusal: null, photoCount: 0 });
}

function offer(button, action) {
  button.onclick = () => action().catch((error) => toast(say(store.isFull(error) ? "store-full" : "store-failed"), "bad"));
  return button;
}

function entryItem(entry, entries) {
  const { row, state, refusal } = entry;
  const item = stamp("entry", {
    label: row.label,
    title: row.title[language],
    verdict: say(isRejection(entry) ? "rejected" : "accepted"),
    state: say(stateWord(entry)),
    project: entry.project,
    day: shownDay(entry.values[dayField(entry)], entry),
    photos: count(entry.photoCount),
    reason: reasonOf(entry),
  });
  item.querySelector(".badge").classList.add(TONES[state]);
  item.querySelector("[data-slot=verdict]").classList.toggle("text-bad", isRejection(entry));
  const parts = { photos: entry.photoCount, "photos-lost": entry.photosLost, reason: refusal };
  for (const part of item.querySelectorAll("[data-part]")) if (!parts[part.dataset.part]) part.remove();

  const dayButton = item.querySelector("[data-do=day]");
  const dayChoice = (day) => offer(Object.assign(dayButton.cloneNode(), { textContent: shownDay(day, entry), dir: "ltr" }), () => settleDay(entry, day, entries));
  const actions = {
    correct: store.isEditable(entry) && (async () => openEditor(entry, await store.photosOf(entry))),
    resend: refusal && !refusal.seen && !refusal.days && (() => resend(entry)),
    insist: refusal?.seen && (() => resend(entry, { seen: refusal.seen })),
    redirect: refusal?.namesake && (() => redirect(entry, refusal.namesake)),
    discard: store.isUnsent(entry) && (() => discard(entry)),
  };
  for (const [name, label] of Object.entries({ insist: refusal?.label, redirect: refusal?.namesake?.label })) {
    if (label) item.querySelector(`[data-do=${name}]`).textContent = say("record-on", { label });
  }
  for (const [name, action] of Object.entries(actions)) {
    const button = item.querySelector(`[data-do=${name}]`);
    if (action) offer(button, action);
    else button.remove();
  }
  dayButton.replaceWith(...(refusal?.days ?? []).map(dayChoice));
  return item;
}

export function showEntries(entries) {
  const [refused, waiting, sent] = ORDER.map((state) => entries.filter((entry) => entry.state === state));
  const shown = [...refused, ...waiting, ...sent.slice(-MOST_SENT_SHOWN).reverse()];
  byId("entry-list").replaceChildren(...shown.map((entry) => entryItem(entry, entries)));
  byId("no-entries").hidden = entries.length > 0;
  byId("send-now").hidden = !waiting.length;
  Object.assign(byId("refused-count"), { textContent: count(refused.length), hidden: !refused.length });
}
