// Small conveniences. Every page works without them.

function showPicked(form) {
  const picked = form.querySelectorAll("[data-pick]:checked").length;
  for (const output of form.querySelectorAll("[data-picked]")) {
    output.textContent = picked.toLocaleString(document.documentElement.lang);
  }
  for (const button of form.querySelectorAll("[data-needs-pick]")) button.disabled = !picked;
}

document.addEventListener("change", ({ target }) => {
  const form = target.form;
  if (!form) return;
  if (target.matches("[data-pick-all]")) {
    for (const box of form.querySelectorAll("[data-pick]")) box.checked = target.checked;
  }
  if (target.matches("[data-pick], [data-pick-all]")) showPicked(form);
  if (target.matches("form.filters select")) form.requestSubmit();
});

// A file past the limit is refused here, before a slow line has carried it.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("input[type=file]")) return;
  const { uploadLimit, uploadRefusal } = document.body.dataset;
  const tooLarge = [...target.files].some((file) => file.size > Number(uploadLimit));
  target.setCustomValidity(tooLarge ? uploadRefusal : "");
  target.reportValidity();
});

document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-add-row]")) return;
  const body = target.previousElementSibling.tBodies[0];
  const row = body.lastElementChild.cloneNode(true);
  for (const control of row.querySelectorAll("[name]")) {
    control.name = control.name.replace(/-\d+-/, `-${body.rows.length}-`);
    if (control.matches("input")) control.value = "";
  }
  body.append(row);
});

// After one tap on a long list, the inspector is still at the same place in it.
document.addEventListener("submit", ({ target }) => {
  if (target.matches("[data-keep-scroll]")) sessionStorage.scrolledTo = window.scrollY;
});

window.addEventListener("pageshow", () => {
  if (sessionStorage.scrolledTo && !document.querySelector("[role=alert]")) {
    window.scrollTo(0, Number(sessionStorage.scrolledTo));
  }
  sessionStorage.removeItem("scrolledTo");
  for (const form of document.forms) showPicked(form);
});
