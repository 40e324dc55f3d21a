// A table that sorts by any column and shows its rows a page at a time.

/**
 * A column is { title, value(row), show(value, row), tone(row), text }; it holds numbers unless text is set.
 * With detail(row), a click on a row opens more beneath it.
 */
function table(fields, rows, { page = 10, detail } = {}) {
  const body = html("tbody");
  const more = html("button", { class: "more", click: () => { shown += 100; draw(); } });
  const heads = fields.map((field, index) =>
    html("th", { class: field.text ? "text" : null }, html("button", { click: () => sortBy(index) }, field.title)));
  const opened = new Set(rows.slice(0, 1));
  let sorted = rows;
  let shown = page;

  function sortBy(index) {
    const { value, text } = fields[index];
    const present = heads[index].getAttribute("aria-sort");
    const rising = present ? present === "descending" : text;
    const compare = text
      ? (a, b) => String(a ?? "").localeCompare(b ?? "", "en", { numeric: true })
      : (a, b) => (a ?? -1) - (b ?? -1);
    sorted = [...rows].sort((a, b) => (rising ? 1 : -1) * compare(value(a), value(b)));
    heads.forEach((head) => head.removeAttribute("aria-sort"));
    heads[index].setAttribute("aria-sort", rising ? "ascending" : "descending");
    draw();
  }

  function cell(field, row) {
    const value = field.value(row);
    const show = field.show ?? (field.text ? String : (each) => number(each));
    const classes = `${field.text ? "text" : ""} ${field.tone?.(row) ?? ""}`;
    return html("td", { class: classes }, value == null ? NONE : show(value, row));
  }

  function line(row) {
    const cells = fields.map((field) => cell(field, row));
    if (!detail) return html("tr", {}, cells);
    const toggle = () => {
      if (!opened.delete(row)) opened.add(row);
      draw();
    };
    const keydown = (event) => event.key === "Enter" && toggle();
    return [
      html("tr", { class: "opens", tabindex: 0, click: toggle, keydown }, cells),
      opened.has(row) && html("tr", { class: "detail" }, html("td", { colspan: fields.length }, detail(row))),
    ];
  }

  function draw() {
    refill(body, sorted.slice(0, shown).map(line));
    more.hidden = shown >= rows.length;
    more.textContent = `Show more (${number(rows.length - shown)} left)`;
  }

  draw();
  return html("div", { class: "table" }, html("table", {}, html("thead", {}, html("tr", {}, heads)), body), more);
}

/** The two columns that always go together. */
function outageFields(outageMs, unrecovered) {
  return [
    { title: "Worst outage", value: outageMs, show: ms, tone: (row) => (outageMs(row) > report.targetMs ? "late" : "") },
    { title: "Unrecovered demands", value: unrecovered, tone: (row) => (unrecovered(row) > 0 ? "bad" : "") },
  ];
}
