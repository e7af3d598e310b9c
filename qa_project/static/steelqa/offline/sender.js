// Sends a user's entries, oldest first. The server knows a repeat by its client_id, so anything unconfirmed is sent again.
import { askSession, call } from "./server.js";
import * as store from "./store.js";

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 30_000;
const PASSING_FAILURES = [0, 408, 429, 502, 503, 504];

/** Ends a project's turn. Its message is the status to show. */
class Halt extends Error {}

// A full store must not stop the uploads that would empty it.
async function note(entry, changes) {
  try {
    return await store.changeEntry(entry.number, changes);
  } catch (error) {
    if (!store.isFull(error)) throw error;
    return { ...entry, ...changes };
  }
}

async function tokenFor(user, project) {
  const { status, data } = await askSession(project);
  if (status === 200 && data.user === user) return data.csrf_token;
  throw new Halt({ 200: "signed-out", 401: "signed-out", 404: "no-access" }[status] ?? "no-signal");
}

function bodyOf(entry, photo) {
  const body = new FormData();
  const around = { kind: entry.row.kind, made_by: entry.user, seen: entry.seen, downloaded_at: entry.downloadedAt };
  if (entry.isDatedByClock) Object.assign(around, { made_at: entry.madeAt, sent_at: Date.now() });
  for (const [name, value] of Object.entries(around)) body.append(name, value);
  // After the optional fields, so that a request cut before them is not a valid one.
  // An entry made from an older list has its label only in its row.
  body.append("values", JSON.stringify({ label: entry.row.label, ...entry.values }));
  if (photo) body.append("photos", new Blob([photo.bytes], { type: "image/jpeg" }), photo.name);
  return body;
}

/** One turn at sending a project's entries. */
class Turn {
  constructor(user, project, onProgress) {
    Object.assign(this, { user, project, onProgress, status: "" });
  }

  async run(entries) {
    this.token = await tokenFor(this.user, this.project);
    // Every result goes before any photo: they are small, and others wait for them.
    const recorded = [];
    for (const entry of entries) recorded.push(entry.recorded ? entry : await this.sendResult(entry));
    for (const entry of recorded) if (entry?.recorded && entry.state === "waiting") await this.sendPhotos(entry);
    return this.status;
  }

  /** Answers `receipt`, `refusal`, or neither where the server itself failed. */
  async post(entry, photo) {
    const attempt = () => call(this.project, "entries/", { body: bodyOf(entry, photo), token: this.token });
    let { status, data } = await attempt();
    if (status === 403) {
      // The token may have expired, or someone else has signed in.
      this.token = await tokenFor(this.user, this.project);
      ({ status, data } = await attempt());
    }
    if (status === 401) throw new Halt("signed-out");
    if (status === 507) throw new Halt("server-full");
    if (PASSING_FAILURES.includes(status)) throw new Halt("cut");
    if (status >= 400 && status < 500) return { refusal: data };
    if (data.client_id === entry.values.client_id) return { receipt: data };
    this.status = "server-error";
    return {};
  }

  async sendResult(listed) {
    // Marking it closes it to edits, and fetches any edit made since it was listed.
    const entry = await note(listed, { tried: true });
    if (!entry) return null;
    const { receipt, refusal } = await this.post(entry);
    if (refusal) return note(entry, { state: "refused", tried: false, refusal });
    if (!receipt) return null;
    this.onProgress();
    return note(entry, { recorded: true, state: entry.photoCount ? "waiting" : "sent" });
  }

  async sendPhotos(entry) {
    const reasons = [];
    for (const photo of await store.photosOf(entry)) {
      const { receipt, refusal } = await this.post(entry, photo);
      if (!receipt && !refusal) return;
      if (receipt?.photos_kept) {
        await store.dropPhoto(photo.id);
        this.onProgress();
        continue;
      }
      const given = refusal ? Object.values(refusal).flat() : receipt.photo_refusals;
      if (!given.length) throw new Halt("cut");
      reasons.push(...given);
    }
    await note(entry, reasons.length ? { state: "refused", refusal: { photos: reasons } } : { state: "sent" });
  }
}

async function sendWaiting(user, onProgress) {
  const waiting = (await store.entriesOf(user)).filter((entry) => entry.state === "waiting");
  let status = "";
  for (const project of new Set(waiting.map((entry) => entry.project))) {
    const entries = waiting.filter((entry) => entry.project === project);
    const outcome = await new Turn(user, project, onProgress).run(entries).catch((error) => {
      if (error instanceof Halt) return error.message;
      throw error;
    });
    status ||= outcome;
  }
  return status;
}

/** Keeps sending while the page is open. Returns a function that tries at once. */
export function keepSending(user, onStatus = () => {}) {
  let timer;
  let isQueued = false;
  let wait = FIRST_WAIT_MS;
  const hurry = () => (wait = FIRST_WAIT_MS);

  async function send() {
    if (isQueued) return;
    isQueued = true;
    let status = "server-error";
    try {
      // One tab at a time.
      status = await navigator.locks.request("steelqa-sender", () => {
        isQueued = false;
        return navigator.onLine ? sendWaiting(user, hurry) : "no-signal";
      });
    } finally {
      clearTimeout(timer);
      timer = setTimeout(send, status ? wait : LONGEST_WAIT_MS);
      wait = Math.min(2 * wait, LONGEST_WAIT_MS);
    }
    onStatus(status);
  }

  function sendNow() {
    hurry();
    send();
  }

  for (const change of ["online", "offline"]) window.addEventListener(change, sendNow);
  document.addEventListener("visibilitychange", () => document.hidden || sendNow());
  sendNow();
  return sendNow;
}
