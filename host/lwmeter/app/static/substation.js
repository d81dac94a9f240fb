// A report takes a while, so its link arrives after the click that asked for it.
new MutationObserver(() => {
  const link = document.querySelector("#download a");
  link?.click();
  link?.remove();
}).observe(document.querySelector(".actions"), { childList: true });

// The download has a form of its own, so that neither its reply nor a new map's pushes the other aside.
document.getElementById("order")?.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of new FormData(document.getElementById("choices"))) formData.set(name, value);
});

// A layer of sources may name its equipment.
document.addEventListener("focusin", ({ target }) => {
  if (!target.matches(".layers input")) return;
  const isSource = target.closest("tr").querySelector("select").value === "source";
  target.setAttribute("list", isSource ? "equipment" : "");
});
