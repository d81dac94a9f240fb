// The grid of readings behaves like a spreadsheet: Enter and the arrows move, and a block of cells can be pasted.

const grid = document.getElementById("grid");
const rows = [...(grid?.querySelectorAll("tbody tr") ?? [])].map((row) => [...row.querySelectorAll("input")]);

function placeOf(input) {
  const row = rows.findIndex((cells) => cells.includes(input));
  return [row, rows[row]?.indexOf(input)];
}

grid?.addEventListener("keydown", (event) => {
  const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing) return;
  event.preventDefault();
  const [row, column] = placeOf(event.target);
  rows[row + step]?.[column].select();
});

grid?.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  const block = text.split(/\r?\n/).map((line) => (text.includes("\t") ? line.split("\t") : line.trim().split(/ +(?=[-\d])/)));
  if (block.length === 1 && block[0].length === 1) return;
  event.preventDefault();
  if (block.flat().some((cell) => /^\s*\p{L}/u.test(cell))) {
    // With its headings, a table says by itself where each number belongs. The server reads it as a sheet.
    const form = document.getElementById("pasted");
    form.elements.cells.value = text;
    return form.requestSubmit();
  }
  const [row, column] = placeOf(event.target);
  const notice = Object.assign(document.createElement("div"), { className: "notice bad", role: "alert" });
  notice.textContent = grid.dataset.overflow;
  // Part of a block would look like a whole one, with its levels in the wrong bands.
  const fits = block.every((cells, down) => rows[row + down]?.[column + cells.length - 1]);
  document.getElementById("trouble").replaceChildren(...(fits ? [] : [notice]));
  if (!fits) return notice.scrollIntoView({ block: "nearest" });
  block.forEach((cells, down) => cells.forEach((cell, across) => (rows[row + down][column + across].value = cell.trim())));
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
});
