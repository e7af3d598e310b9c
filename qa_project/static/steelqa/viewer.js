// Zoom, pan and pins on a page's picture, by mouse, touch and keyboard.
// A tap fires "viewer:tap" on the viewer, with {x, y} as shares of the page.

const MOST_ZOOM = 16;
const TAP_SLACK = 6;

function startViewer(viewer) {
  const frame = viewer.querySelector(".viewer-window");
  const sheet = viewer.querySelector(".viewer-sheet");
  const image = sheet.querySelector("img");
  const form = document.getElementById(viewer.dataset.form || null);
  const pointers = new Map();
  let [zoom, left, top, travelled] = [1, 0, 0, 0];
  let newPin;

  function place(pin, x, y) {
    pin.style.left = `${100 * x}%`;
    pin.style.top = `${100 * y}%`;
  }

  function draw() {
    if (!image.naturalWidth) return;
    const shape = image.naturalWidth / image.naturalHeight;
    const width = zoom * Math.min(frame.clientWidth, frame.clientHeight * shape);
    const within = (start, spare) => (spare >= 0 ? spare / 2 : Math.min(0, Math.max(spare, start)));
    left = within(left, frame.clientWidth - width);
    top = within(top, frame.clientHeight - width / shape);
    Object.assign(sheet.style, { width: `${width}px`, left: `${left}px`, top: `${top}px` });
    if (zoom > 1 && width * devicePixelRatio > image.naturalWidth && image.dataset.large) sharpen();
  }

  function sharpen() {
    const large = new Image();
    large.onload = () => (image.src = large.src);
    large.src = image.dataset.large;
    delete image.dataset.large;
  }

  // The point (x, y) of the window stays where it is.
  function zoomBy(factor, x = frame.clientWidth / 2, y = frame.clientHeight / 2) {
    const next = Math.min(MOST_ZOOM, Math.max(1, zoom * factor));
    left = x - ((x - left) * next) / zoom;
    top = y - ((y - top) * next) / zoom;
    zoom = next;
    draw();
  }

  function pointOf(event) {
    const box = frame.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  function grip() {
    const [a, b = a] = pointers.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, spread: Math.hypot(a.x - b.x, a.y - b.y) };
  }

  function expand(wanted) {
    viewer.classList.toggle("expanded", wanted);
    viewer.querySelector("[data-expand]").ariaPressed = String(wanted);
  }

  function showNewPin(x, y) {
    newPin ??= sheet.appendChild(Object.assign(document.createElement("span"), { className: "pin new", textContent: "+" }));
    place(newPin, x, y);
    form.hidden = false;
  }

  function tap(clientX, clientY) {
    const box = sheet.getBoundingClientRect();
    const [x, y] = [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
    if (x < 0 || x > 1 || y < 0 || y > 1) return;
    viewer.dispatchEvent(new CustomEvent("viewer:tap", { detail: { x, y } }));
    if (!form) return;
    form.elements.x.value = x.toFixed(5);
    form.elements.y.value = y.toFixed(5);
    showNewPin(x, y);
    expand(false);
    form.querySelector("textarea, select, input:not([type=hidden])")?.focus();
  }

  frame.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    travelled = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, pointOf(event));
  });
  window.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, pointOf(event));
    const after = grip();
    travelled += Math.hypot(after.x - before.x, after.y - before.y);
    left += after.x - before.x;
    top += after.y - before.y;
    zoomBy(before.spread ? after.spread / before.spread : 1, after.x, after.y);
  });
  for (const end of ["pointerup", "pointercancel"]) {
    window.addEventListener(end, (event) => pointers.delete(event.pointerId));
  }
  frame.addEventListener("click", (event) => {
    if (event.detail && travelled > TAP_SLACK) event.preventDefault();
    else if (event.target.closest("a")) expand(false);
    else tap(event.clientX, event.clientY);
  });
  frame.addEventListener("wheel", (event) => {
    if (zoom === 1 && event.deltaY > 0) return; // nothing to zoom out of, so the page scrolls
    event.preventDefault();
    const { x, y } = pointOf(event);
    zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), x, y);
  }, { passive: false });
  frame.addEventListener("keydown", (event) => {
    if (event.target !== frame || event.ctrlKey || event.metaKey) return;
    const step = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    const box = frame.getBoundingClientRect();
    if (step) [left, top] = [left + step[0], top + step[1]];
    if (step || factor) zoomBy(factor ?? 1);
    else if (event.key === "Enter") tap(box.left + box.width / 2, box.top + box.height / 2);
    else return;
    event.preventDefault();
  });
  viewer.addEventListener("keydown", ({ key }) => key === "Escape" && expand(false));
  viewer.addEventListener("click", ({ target }) => {
    if (target.matches("[data-zoom]")) zoomBy(Number(target.dataset.zoom));
    if (target.matches("[data-fit]")) zoomBy(0);
    if (target.matches("[data-expand]")) expand(!viewer.classList.contains("expanded"));
  });

  const fail = () => (viewer.querySelector("[data-failed]").hidden = false);
  image.addEventListener("load", draw);
  image.addEventListener("error", fail);
  if (image.complete && !image.naturalWidth) fail();
  new ResizeObserver(draw).observe(frame);
  for (const pin of sheet.querySelectorAll("[data-x]")) place(pin, pin.dataset.x, pin.dataset.y);
  if (form?.elements.x.value) showNewPin(form.elements.x.value, form.elements.y.value);
  const current = viewer.querySelector("nav [aria-current]");
  if (current) current.parentElement.scrollLeft = current.offsetLeft - current.parentElement.clientWidth / 2;
}

document.querySelectorAll("[data-viewer]").forEach(startViewer);
