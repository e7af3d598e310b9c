// Photos are shrunk before a slow line carries them. One that cannot be read goes as it is, for the server to judge.
import { shrunk } from "./offline/shrink.js";

document.addEventListener("change", async ({ target }) => {
  if (!target.matches("[data-shrink]")) return;
  const save = target.form.querySelector("button.primary");
  const chosen = new DataTransfer();
  save.disabled = true;
  for (const file of target.files) chosen.items.add(await shrunk(file).catch(() => file));
  target.files = chosen.files;
  save.disabled = false;
});
