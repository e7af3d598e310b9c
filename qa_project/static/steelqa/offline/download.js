// The page on which an inspector takes an area's work list along.
import { canWorkOffline, installOfflinePage, language } from "./device.js";
import { downloadList } from "./server.js";
import { changeLists, isFull } from "./store.js";
import { byId, downloadProblem, say } from "./text.js";

const form = byId("download");
const button = form.querySelector("button");
const { user } = byId("offline-device").dataset;

function show(problem) {
  Object.assign(byId("problem"), { textContent: problem, hidden: !problem });
}

/** Answers what went wrong, if anything. */
async function download() {
  await installOfflinePage();
  navigator.storage?.persist?.(); // asks the browser not to evict unsent entries
  const answer = await downloadList(user, form.dataset.project, String(new URLSearchParams(new FormData(form))));
  if (!answer.list) return downloadProblem(answer, user);
  if (!answer.list.rows.length) {
    await changeLists(user, { remove: [answer.list.id] });
    return say("nothing-due");
  }
  location.assign(`/offline/?language=${language}`);
  return "";
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  button.disabled = true;
  show(await download().catch((error) => say(isFull(error) ? "store-full" : "no-download")));
  button.disabled = false;
});

button.disabled = !canWorkOffline;
if (!canWorkOffline) show(say("needs-https"));
