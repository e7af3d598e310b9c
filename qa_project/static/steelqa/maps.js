// Opens pins, places them and accepts from them without reloading, so that the map keeps its zoom.
// The server renders the whole page each time; only the pins and the [data-live] parts are taken from it.

function startMap(map) {
  const viewer = map.querySelector("[data-viewer]");
  const sheet = viewer.querySelector(".viewer-sheet");
  const unanswered = map.querySelector("[data-unanswered]");
  const isPlacing = map.classList.contains("placing");
  const waiting = [];

  function show(page, address) {
    for (const part of document.querySelectorAll("[data-live]")) {
      part.replaceChildren(...page.getElementById(part.id).childNodes);
    }
    for (const old of sheet.querySelectorAll(".pin")) old.remove();
    for (const pin of page.querySelectorAll(".viewer-sheet .pin")) {
      sheet.append(pin);
      Object.assign(pin.style, { left: `${100 * pin.dataset.x}%`, top: `${100 * pin.dataset.y}%` });
    }
    for (const old of document.querySelectorAll("main > .note")) old.remove();
    const messages = page.querySelectorAll("main > .note");
    document.getElementById("map-messages").replaceChildren(...messages);
    map.className = page.querySelector("[data-map]").className;
    history.replaceState(null, "", address);
    if (!isPlacing) document.getElementById("map-panel").focus({ preventScroll: true });
    if (!isPlacing) map.querySelector(".map-side > [data-live] :is(.note, .pinned)")?.scrollIntoView({ block: "nearest" });
    // After a refusal, the taps that wait would land on the wrong welds.
    if ([...messages].some((message) => message.matches(".bad"))) waiting.length = 0;
  }

  async function exchange(address, body) {
    const answer = await fetch(address, body && { method: "POST", body });
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    if (page.querySelector("[data-map]")) show(page, answer.url);
    else throw new Error(`No map in the answer: ${answer.status}`);
  }

  // One request at a time, in the order of the taps. Each is worded only when its turn comes.
  async function enqueue(request) {
    waiting.push(request);
    if (map.ariaBusy === "true") return;
    map.ariaBusy = "true";
    unanswered.hidden = true;
    try {
      while (waiting.length) await waiting.shift()();
    } catch {
      waiting.length = 0;
      unanswered.hidden = false;
      unanswered.scrollIntoView({ block: "nearest" });
    }
    map.ariaBusy = "false";
  }

  function placeAt(x, y) {
    enqueue(() => {
      const form = document.getElementById("place");
      if (!form) return;
      form.elements.x.value = Number(x).toFixed(5);
      form.elements.y.value = Number(y).toFixed(5);
      return exchange(form.action, new FormData(form));
    });
  }

  // Pins' touch areas overlap on a crowded map, so the nearest one is meant.
  function nearestPin({ clientX, clientY }) {
    const distance = (pin) => {
      const box = pin.getBoundingClientRect();
      return Math.hypot(box.x + box.width / 2 - clientX, box.y + box.height / 2 - clientY);
    };
    return [...sheet.querySelectorAll(".spot")].reduce((best, pin) => (distance(pin) < distance(best) ? pin : best));
  }

  if (isPlacing) viewer.addEventListener("viewer:tap", ({ detail }) => placeAt(detail.x, detail.y));
  viewer.addEventListener("click", (event) => {
    const touched = event.target.closest(".spot");
    if (!touched || event.defaultPrevented) return; // the viewer prevents the click that ends a drag
    event.preventDefault();
    const pin = event.detail ? nearestPin(event) : touched;
    if (isPlacing) placeAt(pin.dataset.x, pin.dataset.y);
    else enqueue(() => exchange(pin.href));
  });
  map.addEventListener("submit", (event) => {
    if (event.submitter?.matches("[data-leaves]")) return;
    event.preventDefault();
    if (map.ariaBusy === "true") return;
    const body = new FormData(event.target, event.submitter);
    enqueue(() => exchange(event.target.action, body));
  });
}

document.querySelectorAll("[data-map]").forEach(startMap);
