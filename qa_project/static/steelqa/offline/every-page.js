// On every page of a signed-in user: the count of unsent entries, their upload, and the warning at sign-out.
import { canWorkOffline, installOfflinePage, language, remember } from "./device.js";
import { keepSending } from "./sender.js";
import * as store from "./store.js";
import { fill, showUnsent } from "./text.js";

const { user, signOut, warning } = document.getElementById("offline-device").dataset;
const link = document.getElementById("unsent");
const unsent = async () => (await store.entriesOf(user)).filter(store.isUnsent);

async function showCount() {
  const count = (await unsent()).length;
  showUnsent(count);
  if (count) link.hidden = false;
}

async function confirmSignOut(form) {
  const count = (await unsent().catch(() => [])).length;
  if (count && !confirm(fill(warning, { count }))) return;
  remember("user", null);
  try {
    await store.changeLists(user, { remove: (await store.listsOf(user)).map((list) => list.id) });
  } finally {
    form.submit();
  }
}

if (canWorkOffline) {
  remember("user", user);
  remember("language", language);
  document.addEventListener("submit", (event) => {
    if (event.target.getAttribute("action") !== signOut) return;
    event.preventDefault();
    confirmSignOut(event.target);
  });
  if (link) {
    store.onChange(showCount);
    showCount();
  }
  // The download page tries again, and reports a failure.
  if (link && "inspector" in link.dataset) installOfflinePage().catch(() => {});
  keepSending(user);
}
