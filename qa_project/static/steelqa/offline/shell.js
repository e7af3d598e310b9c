// The offline page: whose it is, which tab shows, and how sending stands.
import { shownMoment } from "./days.js";
import { canWorkOffline, language, recall, remember } from "./device.js";
import { showEntries } from "./entries-view.js";
import { keepSending } from "./sender.js";
import { askSession } from "./server.js";
import * as store from "./store.js";
import { byId, say, showUnsent } from "./text.js";
import { showWork } from "./work-view.js";

const CLOCK_TOLERANCE_MS = 10 * 60 * 1000;
const user = recall("user");
let sendingStatus = "";
let latestRefresh = 0;

function showTab() {
  const tab = location.hash === "#entries" ? "entries" : "work";
  for (const link of document.querySelectorAll(".tabs a")) {
    const name = link.hash.slice(1);
    link.ariaCurrent = name === tab ? "page" : null;
    byId(`${name}-view`).hidden = name !== tab;
  }
}

function showNotes(texts) {
  const notes = texts.filter(Boolean);
  if (byId("status").textContent === notes.join("")) return;
  byId("status").replaceChildren(...notes.map((textContent) => Object.assign(document.createElement("p"), { textContent, className: "note warn" })));
}

async function refresh() {
  // Another user may sign in from another tab, or while this page sleeps in the history.
  if (recall("user") !== user) return location.reload();
  const turn = ++latestRefresh;
  const [lists, everyones] = [await store.listsOf(user), await store.allEntries()];
  if (turn !== latestRefresh) return;
  const entries = everyones.filter((entry) => entry.user === user);
  const others = everyones.filter((entry) => entry.user !== user && store.isUnsent(entry)).length;
  const behind = recall("clock-behind") ?? 0;
  showUnsent(entries.filter(store.isUnsent).length);
  showWork(lists, entries);
  showEntries(entries);
  showNotes([
    sendingStatus && say(`status-${sendingStatus}`, { person: user }),
    lists.length && Math.abs(behind) > CLOCK_TOLERANCE_MS && say("wrong-clock", { moment: shownMoment(Date.now() + behind, lists[0]) }),
    others && say("others", { count: others }),
  ]);
  byId("sign-in").hidden = Boolean(user) && sendingStatus !== "signed-out";
}

async function start() {
  remember("language", language);
  byId("person").textContent = user;
  byId("nobody").hidden = Boolean(user);
  window.addEventListener("hashchange", showTab);
  window.addEventListener("pageshow", refresh);
  window.addEventListener("storage", ({ key }) => key === "steelqa-user" && refresh());
  showTab();
  store.onChange(refresh);
  await refresh();
  if (!user) return;
  const sendNow = keepSending(user, (status) => {
    if (status === sendingStatus) return;
    sendingStatus = status;
    refresh();
  });
  byId("send-now").onclick = sendNow;
  document.addEventListener("entry-ready", sendNow);
  const [list] = await store.listsOf(user);
  if (list && navigator.onLine) await askSession(list.project).then(refresh); // compares the clocks
}

const lastLanguage = recall("language");
if (!location.search && lastLanguage && lastLanguage !== language) location.replace(`?language=${lastLanguage}${location.hash}`);
else if (canWorkOffline) start();
else showNotes([say("needs-https")]);
