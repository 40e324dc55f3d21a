// A table that sorts by any column and shows its rows a page at a time. Opening a row or showing more leaves the
// other rows in place, so that the keyboard's focus stays.

const MORE_ROWS = 100;

/**
 * A column is { title, value(row), show(value, row), tone(row), text }; it holds numbers unless text is set.
 *
 * @param page how many rows show at first
 * @param printed how many rows are printed, unless the reader has shown more
 * @param detail detail(row) gives what a click on the row opens beneath it
 * @param opened how many of the first rows start open
 * @param pick pick(row) is what a click on the row does instead
 * @param search the label of a box that narrows the rows by their text
 */
function table(allFields, rows, { page = 10, printed = 40, detail, opened = 0, pick, search } = {}) {
  const fields = allFields.filter(Boolean);
  const body = html("tbody");
  const more = html("button", { class: "more screen-only", click: showMore });
  const rest = html("p", { class: "note", "aria-live": "polite" });
  const heads = fields.map((field, index) => html("th", { class: field.text ? "text" : null, scope: "col" },
    html("button", { class: "screen-only", click: () => sortBy(index) }, field.title),
    html("span", { class: "paper-only" }, field.title)));
  const lines = new Map();
  const details = new Map(rows.slice(0, opened).map((row) => [row, null]));
  let sorted = rows;
  let wanted = "";
  let shown = page;
  let visible = [];

  function sortBy(index) {
    const { value, text } = fields[index];
    const present = heads[index].getAttribute("aria-sort");
    const sign = (present ? present === "descending" : text) ? 1 : -1;
    const compare = text ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
    // A row without the figure comes last, whichever way the others run.
    sorted = rows.map((row) => [value(row), row])
      .sort(([a], [b]) => (a == null || b == null ? (a == null) - (b == null) : sign * compare(a, b)))
      .map(([, row]) => row);
    heads.forEach((head) => head.removeAttribute("aria-sort"));
    heads[index].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    draw();
  }

  function cell(field, row, index) {
    const value = field.value(row);
    const show = field.show ?? (field.text ? String : (each) => number(each));
    const content = value == null ? NONE : show(value, row);
    const classes = [field.text && "text", field.text && (index === 0 || value?.length > 10) && "long", value == null && "none", field.tone?.(row)].filter(Boolean).join(" ");
    return html("td", { class: classes, "data-title": field.title }, index === 0 && (detail || pick)
      ? html("a", { class: "row", role: "button", tabindex: 0, "aria-expanded": detail && details.has(row), keydown: press }, content)
      : content);
  }

  /** A row's name is no button element, since that would keep its text from wrapping and printing as text does. */
  function press(event) {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    event.target.click();
  }

  function lineOf(row) {
    if (!lines.has(row)) {
      const click = detail ? () => toggle(row) : pick && (() => pick(row));
      lines.set(row, html("tr", { class: click && "opens", click }, fields.map((field, i) => cell(field, row, i))));
    }
    return lines.get(row);
  }

  function detailOf(row) {
    if (!details.get(row)) details.set(row, html("tr", { class: "detail" }, html("td", { colspan: fields.length }, detail(row))));
    return details.get(row);
  }

  function toggle(row) {
    details.get(row)?.remove();
    if (!details.delete(row)) lineOf(row).after(detailOf(row));
    lineOf(row).querySelector(".row").setAttribute("aria-expanded", details.has(row));
    layOut();
  }

  function showMore() {
    const first = shown;
    shown += MORE_ROWS;
    draw();
    const line = lineOf(visible[first]);
    (line.querySelector(".row") ?? fill(line, { tabindex: -1 }, [])).focus();
  }

  function draw() {
    const textOf = (row) => fields.filter(({ text }) => text).map(({ value }) => value(row)).join(" ");
    const matching = wanted ? sorted.filter((row) => plainLetters(textOf(row)).includes(wanted)) : sorted;
    visible = matching.slice(0, onPaper ? Math.max(shown, printed) : shown);
    refill(body, visible.map((row) => [lineOf(row), details.has(row) && detailOf(row)]));
    const left = matching.length - visible.length;
    more.hidden = left === 0;
    more.textContent = `Show more (${number(left)} left)`;
    rest.textContent = [
      wanted && `${number(matching.length)} of ${count(rows.length, "row")} match “${wanted}”.`,
      onPaper && left > 0 && `These are the first ${number(visible.length)} of ${number(matching.length)} rows. The report's HTML file lists them all.`,
    ].filter(Boolean).join(" ");
  }

  function narrowDown({ target }) {
    wanted = plainLetters(target.value.trim());
    draw();
  }

  draw();
  let drawnForPaper = onPaper;
  const element = html("div", { class: fields.length > 2 ? "table cards" : "table" },
    search && rows.length > page && html("input", { type: "search", class: "screen-only", placeholder: search, "aria-label": search, input: narrowDown }),
    html("table", {}, html("thead", {}, html("tr", {}, heads)), body), more, rest);
  return fitted(element, () => {
    if (drawnForPaper !== onPaper) draw();
    drawnForPaper = onPaper;
  });
}

/** Text as a search compares it: in lower case, and without accents. */
const plainLetters = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
