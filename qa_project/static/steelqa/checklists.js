// Marks the tasks of a group that are still "not seen". It never overrides a failure.
document.addEventListener("click", ({ target }) => {
  if (!target.matches("[data-all-in-order]")) return;
  for (const task of target.closest(".task-group").querySelectorAll(".task")) {
    if (!task.querySelector("[value=failed]").checked) task.querySelector("[value=passed]").checked = true;
  }
});

// An exception is recorded only for a ticked weld, so marking one ticks it.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-fault]:checked")) return;
  const tick = target.closest(".sheet-line").querySelector("[data-pick]");
  if (!tick.checked) tick.click();
});
