// The server draws every page. This script only asks it for parts of one, and puts each part where the
// element with the same id stands. Attributes say when:
//   form[data-live=URL]              while the user types
//   form[data-swap]                  when the form is sent, instead of leaving the page
//   [id][data-poll=URL][data-every]  every so many milliseconds, for as long as the element has data-poll

const PAUSE = 180; // ms after the last key

const sources = new WeakMap(); // a part as the server sent it
const asked = new Map(); // by key: the number of its latest request

function complain(message) {
  const notice = Object.assign(document.createElement("div"), { className: "notice bad", role: "alert" });
  notice.textContent = message;
  document.getElementById("trouble").replaceChildren(notice);
}

async function swap(url, options, key, isWanted = () => true) {
  const number = (asked.get(key) ?? 0) + 1;
  asked.set(key, number);
  const page = document.createElement("template");
  try {
    const response = await fetch(url, { ...options, headers: { "X-Swap": "1" } });
    if (response.status === 403) throw new Error("the app was started anew");
    if (response.redirected) return location.assign(response.url);
    page.innerHTML = await response.text();
  } catch {
    return complain(document.body.dataset.offline);
  }
  if (asked.get(key) !== number || !isWanted()) return; // a later answer is on its way
  const trouble = document.getElementById("trouble");
  if (key instanceof Element || trouble.textContent === document.body.dataset.offline) trouble.replaceChildren();
  for (const part of [...page.content.children]) {
    const old = document.getElementById(part.id);
    const source = part.outerHTML;
    if (!old || (sources.get(old) === source && !old.querySelector("input, select"))) continue;
    const focused = old.contains(document.activeElement) && document.activeElement;
    sources.set(part, source);
    old.replaceWith(part);
    const twins = [...part.querySelectorAll("[name]")].filter((each) => each.name === focused.name);
    (twins.find((each) => each.value === focused.value) ?? twins[0])?.focus();
  }
}

function send(form, url, submitter) {
  const data = new FormData(form, submitter);
  // Not form.method, which is the input of that name if there is one.
  if (form.getAttribute("method") === "post") return swap(url, { method: "POST", body: data }, form);
  const address = new URL(url, location);
  for (const [name, value] of data) address.searchParams.set(name, value);
  history.replaceState(null, "", address);
  return swap(address, {}, form);
}

let typing;
document.addEventListener("input", ({ target }) => {
  const form = target.form;
  if (!form?.dataset.live) return;
  clearTimeout(typing);
  asked.set(form, (asked.get(form) ?? 0) + 1); // an answer that is on its way lacks this key
  typing = setTimeout(() => send(form, form.dataset.live), target.tagName === "SELECT" ? 0 : PAUSE);
});

let unsaved = false;
document.addEventListener("input", ({ target }) => (unsaved ||= target.form?.hasAttribute("data-guarded")));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  const files = [...form.querySelectorAll("[type=file]")].flatMap((input) => [...input.files]);
  if (files.reduce((bytes, file) => bytes + file.size, 0) > Number(document.body.dataset.uploadLimit)) {
    event.preventDefault();
    form.querySelectorAll("[type=file]").forEach((input) => (input.value = ""));
    return complain(document.body.dataset.tooLarge);
  }
  if (submitter?.dataset.confirm && !confirm(submitter.dataset.confirm)) return event.preventDefault();
  if (form.hasAttribute("data-guarded")) unsaved = false;
  if (!form.hasAttribute("data-swap")) return;
  event.preventDefault();
  form.setAttribute("aria-busy", "true");
  await send(form, submitter?.getAttribute("formaction") ?? form.getAttribute("action"), submitter);
  form.removeAttribute("aria-busy");
});

document.addEventListener("change", ({ target }) => target.matches("[data-submit]") && target.form.requestSubmit());
document.addEventListener("click", ({ target }) => target.matches("[data-back]") && history.back());

// A file that is dropped beside a drop zone must not take the page's place.
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  const zones = document.querySelectorAll(".drop");
  const input = (event.target.closest(".drop") ?? (zones.length === 1 ? zones[0] : null))?.querySelector("input");
  if (!input) return;
  input.files = event.dataTransfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
});

const due = new Map(); // by id: when to poll next
setInterval(() => {
  for (const part of document.hidden ? [] : document.querySelectorAll("[data-poll]")) {
    const wait = () => due.set(part.id, Date.now() + Number(part.dataset.every));
    if (!due.has(part.id)) wait();
    if (due.get(part.id) > Date.now()) continue;
    due.set(part.id, Infinity);
    swap(part.dataset.poll, {}, part.id, () => part.isConnected).finally(() => due.delete(part.id));
  }
}, 50);

// What an address says once, such as "saved" or "download", is not said again by a reload.
const address = new URL(location);
for (const name of ["done", "download"]) address.searchParams.delete(name);
history.replaceState(null, "", address);
document.querySelector("a[data-start]")?.click();
document.querySelector(".field:has(.error:not(:empty)) :is(input, select), td.wrong input")?.focus();
