// A report takes a while, so its link arrives after the click that asked for it.
new MutationObserver(() => {
  const link = document.querySelector("#download a");
  link?.click();
  link?.remove();
}).observe(document.querySelector(".actions"), { childList: true });

// A layer of sources may name its equipment.
document.addEventListener("focusin", ({ target }) => {
  if (!target.matches(".layers input")) return;
  const isSource = target.closest("tr").querySelector("select").value === "source";
  target.setAttribute("list", isSource ? "equipment" : "");
});
