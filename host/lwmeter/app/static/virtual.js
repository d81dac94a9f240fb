// The virtual meter's buttons. A tap goes to the server as one press, so that a slow answer cannot make it a
// long one. A button that stays down is held on the meter until it is let go.

const TAP = 250; // ms
const BEEP = 300; // ms for which the lamp shows it
const KEYS = { ArrowUp: "up", ArrowDown: "down", Enter: "ok", " ": "ok" };

const instrument = document.querySelector(".instrument.on");
const keys = document.querySelector(".keys");
let sent = Promise.resolve();
let down = null; // the button, and the timer that will make its press a long one

function send(values) {
  const post = () => fetch(keys.dataset.address, { method: "POST", body: new URLSearchParams(values), keepalive: true });
  sent = sent.then(post).catch(() => {}); // the display's own requests tell when the app has gone
}

function press(name) {
  if (down) return;
  const button = keys.querySelector(`[value=${name}]`);
  const hold = () => {
    down.timer = null;
    send({ hold: name });
  };
  button.classList.add("down");
  down = { button, timer: setTimeout(hold, TAP) };
}

function release() {
  if (!down) return;
  clearTimeout(down.timer);
  send(down.timer ? { press: down.button.value } : { hold: "" });
  down.button.classList.remove("down");
  down = null;
}

function keyDown(event) {
  // Other controls keep their own keys.
  if (event.target.matches("input, select, a, button:not(.keys *)") || event.altKey || event.ctrlKey || event.metaKey) return;
  const name = KEYS[event.key];
  if (!name && event.key !== "Escape") return;
  event.preventDefault();
  if (event.repeat) return;
  if (!name) return send({ press: "back" });
  press(name === "ok" && event.target.matches(".keys button") ? event.target.value : name);
}

function showBeeps() {
  const count = () => document.getElementById("display").dataset.beeps;
  let beeps = count();
  new MutationObserver(() => {
    if (beeps === count()) return;
    beeps = count();
    instrument.classList.add("beeping");
    setTimeout(() => instrument.classList.remove("beeping"), BEEP);
  }).observe(keys.parentElement, { childList: true });
}

if (instrument) {
  instrument.addEventListener("pointerdown", (event) => {
    const button = event.target.closest("button");
    document.activeElement.blur();
    event.preventDefault(); // a clicked button takes no focus, so Enter stays OK
    if (button && event.button === 0) press(button.value);
  });
  keys.addEventListener("contextmenu", (event) => event.preventDefault());
  addEventListener("keydown", keyDown);
  for (const ending of ["pointerup", "pointercancel", "keyup", "blur", "pagehide"]) addEventListener(ending, release);
  // After a click on another control, the keys are the meter's again.
  document.addEventListener("click", ({ target, detail }) => detail && target.closest("button, input")?.blur());
  showBeeps();
}
