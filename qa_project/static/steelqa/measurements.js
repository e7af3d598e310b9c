// Choosing another method on the result form drops equipment that does not serve it.
document.addEventListener("change", ({ target }) => {
  const equipment = target.matches(".result-form [name=method]") && target.form.elements.equipment;
  if (!equipment?.options || equipment.selectedOptions[0]?.dataset.method === target.value) return;
  const fitting = [...equipment.options].filter((option) => option.dataset.method === target.value);
  equipment.value = fitting.length === 1 ? fitting[0].value : "";
});
