// Compares a visitor's copy of a document with the issued hash. Browsers can hash only on HTTPS or localhost.

const compare = document.getElementById("compare");

async function sha256Of(file) {
  const digest = await crypto.subtle.digest("SHA-256", await file.arrayBuffer());
  return [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

if (compare && crypto.subtle) {
  compare.hidden = false;
  compare.addEventListener("change", async (event) => {
    event.stopPropagation(); // nothing is uploaded, so the page's upload limit does not apply
    const [same, different] = ["same", "different"].map((id) => document.getElementById(id));
    const [file] = event.target.files;
    same.hidden = different.hidden = true;
    if (!file) return;
    const isIssued = (await sha256Of(file)) === document.getElementById("sha256").textContent;
    (isIssued ? same : different).hidden = false;
  });
}
