// The form of a design check. Typing asks for a new result; the form itself is left alone.

const editor = () => document.getElementById("editor");

function showSizes(section) {
  const value = (name) => section.querySelector(`[data-field=${name}] :is(input, select)`).value.trim();
  const shape = value("shape");
  const isPair = /^[2۲]/.test(value("name"));
  for (const field of section.querySelectorAll("[data-field]")) {
    const { field: name, shapes } = field.dataset;
    field.hidden = shape
      ? name === "name" || (shapes !== "" && !shapes.split(" ").includes(shape))
      : shapes !== "" && !((name === "gap" || shapes === "pair") && isPair);
  }
}

function showErrors() {
  const messages = {};
  for (const error of editor().querySelectorAll("[data-error-of]")) {
    (messages[error.dataset.errorOf] ??= []).push(error.textContent);
  }
  for (const slot of editor().querySelectorAll("[data-error]")) {
    slot.textContent = (messages[slot.dataset.error] ?? []).join(" ");
    const invalid = slot.textContent !== "";
    const field = slot.closest(".field");
    field?.classList.toggle("invalid", invalid);
    field?.querySelector("[id^='in.']").setAttribute("aria-invalid", invalid);
    if (invalid) slot.closest("details")?.setAttribute("open", "");
  }
}

// Counts edits, so that an answer to an earlier one is not shown as current.
let edits = 0;
let focused = "";
const asked = new WeakMap();

document.addEventListener("input", ({ target }) => {
  if (!target.closest("#editor") || target.closest(".details")) return;
  edits += 1;
  editor().classList.add("pending");
  if (target.matches("[data-reshapes]")) return document.getElementById("recalculate").click();
  const section = target.closest("[data-section]");
  if (section) showSizes(section);
  htmx.trigger("#live", "edited");
});

document.addEventListener("htmx:beforeRequest", ({ detail }) => {
  asked.set(detail.xhr, edits);
  // The form is about to be replaced, and whatever is typed meanwhile would go with it.
  if (detail.elt.id === "live") return;
  focused = document.activeElement.id;
  editor().inert = true;
});

document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const answered = detail.successful && detail.xhr.responseText.includes('id="outcome"');
  editor().inert = false;
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  focused = "";
  editor().classList.toggle("unreached", !answered);
  if (answered && asked.get(detail.xhr) === edits) editor().classList.remove("pending");
  if (answered) showErrors();
});

// A request that a later one replaced is no failure.
document.addEventListener("htmx:sendAbort", () => editor().classList.remove("unreached"));

// An expired session answers with the sign-in page, which must not replace what was typed.
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (!detail.xhr.responseText.includes('id="outcome"')) detail.shouldSwap = false;
});

// Ticks made while the request was under way stay, unless the items themselves changed.
document.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
  const fresh = detail.fragment.firstElementChild ?? detail.fragment;
  const items = detail.target.dataset.items;
  if (items && items === fresh.dataset?.items) detail.shouldSwap = false;
});

// Coming back to the page, the browser may restore values that the result is not for.
window.addEventListener("pageshow", ({ persisted }) => persisted && htmx.trigger("#live", "edited"));
