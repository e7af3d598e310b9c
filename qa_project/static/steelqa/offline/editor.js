// The form for one entry, new or corrected, with its photos.
import { shownDay } from "./days.js";
import { language } from "./device.js";
import { dayField, keep, taskMarks } from "./entry.js";
import { shrunk } from "./shrink.js";
import { offerEquipment } from "./sitting.js";
import { byId, say, setSlots, stamp } from "./text.js";

const dialog = byId("editor");
const form = dialog.querySelector("form");
const save = form.querySelector("button.primary");
const camera = byId("camera");
const mostPhotos = Number(document.body.dataset.mostPhotos);
const largestPhoto = Number(document.body.dataset.largestPhoto);
let entry;
let photos = [];

function showProblem(text) {
  Object.assign(form.querySelector("[role=alert]"), { textContent: text, hidden: !text });
}

function showPhotos() {
  for (const image of byId("editor-photos").querySelectorAll("img")) URL.revokeObjectURL(image.src);
  const figures = photos.map((photo) => {
    const figure = stamp("photo");
    figure.querySelector("img").src = URL.createObjectURL(new Blob([photo.bytes], { type: "image/jpeg" }));
    figure.querySelector("button").onclick = () => {
      photos = photos.filter((other) => other !== photo);
      showPhotos();
    };
    return figure;
  });
  byId("editor-photos").replaceChildren(...figures);
}

/** Answers why it is not added, or nothing. */
async function addPhoto(file) {
  if (photos.length >= mostPhotos) return say("too-many-photos", { count: mostPhotos });
  if (file.size > largestPhoto) return say("too-large", { name: file.name, limit: largestPhoto / 2 ** 20 });
  const itsPhotos = photos;
  try {
    const small = await shrunk(file);
    itsPhotos.push({ id: crypto.randomUUID(), name: small.name, bytes: await small.arrayBuffer() });
    return "";
  } catch {
    return say("not-an-image", { name: file.name });
  }
}

function prepareWeldFields() {
  const { method, equipment } = form.elements;
  for (const option of [...method.options]) if (!entry.row.methods.includes(option.value)) option.remove();
  method.onchange = () => offerEquipment(equipment, entry, method.value);
  offerEquipment(equipment, entry, entry.values.method);
  const indications = Object.keys(entry.values).filter((name) => /^indications-\d+-start$/.test(name));
  for (let row = 1; row < indications.length; row++) form.querySelector("[data-add-row]").click();
  form.querySelector(".readings").open = Object.entries(entry.values).some(([name, value]) => name.startsWith("readings-") && value);
}

function prepareBoltFields() {
  for (const task of form.querySelectorAll("[data-task]")) if (!entry.row.tasks.includes(task.dataset.task)) task.remove();
  if (!entry.row.takes_turn) form.elements.turn.closest(".field").remove();
  form.querySelector("[data-rest-in-order]").onclick = () => {
    for (const task of entry.row.tasks) form.elements[`task-${task}`].value ||= "passed";
  };
}

function fillFields() {
  const shown = { ...entry.values, [dayField(entry)]: shownDay(entry.values[dayField(entry)], entry) };
  for (const control of form.querySelectorAll("[name]")) {
    if (!(control.name in shown)) continue;
    if (["radio", "checkbox"].includes(control.type)) control.checked = control.value === shown[control.name];
    else control.value = shown[control.name];
  }
  // Marking a field also reveals it, such as the reason for accepting against the readings.
  const marked = [...Object.keys(entry.refusal ?? {}), ...(entry.values.leniency_reason ? ["leniency_reason"] : [])];
  for (const name of marked) form.querySelector(`[name^="${CSS.escape(name)}"]`)?.closest(".field").classList.add("invalid");
}

export const reasonOf = ({ refusal }) => {
  const { seen: _seen, days: _days, label: _label, namesake: _namesake, ...reasons } = refusal ?? {};
  return Object.values(reasons).flat().join("\n");
};

export function openEditor(opened, itsPhotos = []) {
  [entry, photos] = [opened, itsPhotos];
  const { row } = entry;
  byId("editor-fields").replaceChildren(stamp(`${row.kind}-fields`));
  setSlots(form, { label: row.label, title: row.title[language], details: row.details[language] });
  (row.kind === "weld" ? prepareWeldFields : prepareBoltFields)();
  fillFields();
  showPhotos();
  showProblem(reasonOf(entry));
  dialog.showModal();
  dialog.scrollTop = 0;
}

export const takePhoto = () => camera.click();

/** What the server would refuse for certain is asked now, while the inspector stands at the steel. */
function omission(values) {
  if (entry.row.kind === "weld") return values.verdict === "rejected" && !values.defect ? say("needs-defect") : "";
  if (!taskMarks(values).some(Boolean)) return say("needs-task");
  return taskMarks(values).includes("failed") && !values.note.trim() ? say("needs-note") : "";
}

camera.addEventListener("change", async () => {
  const problems = new Set();
  save.disabled = true;
  for (const file of [...camera.files]) problems.add(await addPhoto(file));
  camera.value = "";
  save.disabled = false;
  showPhotos();
  showProblem([...problems].filter(Boolean).join("\n"));
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const values = { ...entry.row.values, client_id: entry.values.client_id, ...Object.fromEntries(new FormData(form)) };
  const day = dayField(entry);
  const isSameDay = values[day] === shownDay(entry.values[day], entry);
  if (isSameDay) values[day] = entry.values[day];
  save.disabled = true;
  const problem = omission(values) || (await keep({ ...entry, values, isDatedByClock: entry.isDatedByClock && isSameDay }, photos));
  save.disabled = false;
  showProblem(problem);
  if (!problem) dialog.close();
});

byId("add-photo").onclick = takePhoto;
byId("cancel").onclick = () => dialog.close();
