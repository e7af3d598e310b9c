// The downloaded work lists, less the rows that have an entry.
import { shownMoment } from "./days.js";
import { language, recall, remember } from "./device.js";
import { openEditor, takePhoto } from "./editor.js";
import { keep, newEntry, toast } from "./entry.js";
import { downloadList } from "./server.js";
import { showSitting } from "./sitting.js";
import { answers, changeLists, isFull } from "./store.js";
import { byId, count, downloadProblem, isolated, say, stamp } from "./text.js";

const ROWS_AT_ONCE = 60;
// The next row moves under the finger, so a double tap would accept a weld unseen.
const DOUBLE_TAP_MS = 500;
let [lists, entries, list] = [[], [], null];
let shownAtMost = ROWS_AT_ONCE;
let drawn = "";

const methodOf = (row) => row.values.method ?? "bolts";
const plain = (text) => text.toLowerCase().replace(/[۰-۹]/g, (digit) => digit.charCodeAt(0) - 0x6f0).replace(/\s/g, "");

async function accept(row) {
  const rows = byId("rows");
  rows.inert = true;
  const problem = await keep(newEntry(list, row, "accepted"));
  if (problem) toast(problem, "bad");
  setTimeout(() => (rows.inert = false), DOUBLE_TAP_MS);
}

const ACTIONS = {
  accept,
  open: (row) => openEditor(newEntry(list, row, "")),
  reject: (row) => openEditor(newEntry(list, row, "rejected")),
  photo(row) {
    ACTIONS.open(row);
    takePhoto();
  },
};

function rowItem(row) {
  const item = stamp("row", { label: row.label, title: row.title[language], details: row.details[language] });
  for (const button of item.querySelectorAll("[data-do]")) button.onclick = () => ACTIONS[button.dataset.do](row);
  return item;
}

function showRows() {
  const due = list?.rows.filter((row) => !entries.some((entry) => answers(entry, list, row))) ?? [];
  const [method, typed] = [byId("method").value, plain(byId("search").value)];
  const found = due.filter((row) => ["", methodOf(row)].includes(method) && plain(row.label + row.where[language]).includes(typed));
  const shown = found.slice(0, shownAtMost);
  byId("due-count").textContent = count(due.length);
  byId("no-rows").hidden = found.length > 0;
  byId("more").hidden = found.length === shown.length;
  // An upload in the background must not replace a button under the finger.
  const keys = shown.map((row) => row.key).join();
  if (keys === drawn) return;
  drawn = keys;
  const heading = (row, index) => (row.piece === shown[index - 1]?.piece ? [] : [stamp("piece", { piece: row.piece, where: row.where[language] })]);
  byId("rows").replaceChildren(...shown.flatMap((row, index) => [...heading(row, index), rowItem(row)]));
}

function choose(id) {
  list = lists.find((one) => one.id === id) ?? lists[0];
  [byId("list").hidden, byId("no-list").hidden, drawn] = [!list, Boolean(list), null];
  if (list) {
    remember("list", list.id);
    byId("lists").replaceChildren(...lists.map((one) => new Option(`${isolated(one.project)} · ${one.area[language]}`, one.id, false, one === list)));
    const methods = [...new Set(list.rows.map(methodOf))].map((name) => new Option(name === "bolts" ? say("bolts") : name, name));
    byId("method").replaceChildren(byId("method").options[0], ...methods);
    byId("method").value = "";
    byId("downloaded").textContent = say("downloaded", { moment: shownMoment(list.downloaded_at, list) });
    showSitting(list);
  }
  showRows();
}

export function showWork(storedLists, storedEntries) {
  const edition = (some) => some.map((one) => one.id + one.downloaded_at).join();
  const isSame = list !== null && edition(lists) === edition(storedLists);
  [lists, entries] = [storedLists, storedEntries];
  if (isSame) showRows();
  else choose(recall("list"));
}

byId("lists").onchange = ({ target }) => choose(target.value);
byId("search").oninput = byId("method").onchange = showRows;
byId("remove").onclick = () => confirm(say("remove-list")) && changeLists(list.user, { remove: [list.id] });
byId("more").onclick = () => {
  shownAtMost += ROWS_AT_ONCE;
  showRows();
};
byId("refresh").onclick = async ({ target }) => {
  target.disabled = true;
  try {
    const answer = await downloadList(list.user, list.project, list.query);
    if (answer.list) toast(say("downloaded", { moment: shownMoment(answer.list.downloaded_at, list) }), "ok");
    else toast(downloadProblem(answer, list.user), "bad");
  } catch (error) {
    toast(say(isFull(error) ? "store-full" : "store-failed"), "bad");
  }
  target.disabled = false;
};
