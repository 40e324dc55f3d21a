// Horizontal bars. They are plain elements, so long names wrap and they fit any width.

/**
 * A row is { name, text, bars: [{ value, colour }] }; text gives its values in words.
 *
 * @param mark { value, text } of a dashed line through every row, which is left out where it would dwarf the bars
 */
function barChart(title, rows, mark, key = []) {
  const longest = highest(rows.flatMap(({ bars }) => bars.map(({ value }) => value ?? 0)));
  const marked = mark && longest >= 0.1 * mark.value;
  const reach = 1.04 * Math.max(longest, marked ? mark.value : 0, 1e-9);
  const share = (value) => `${(100 * value) / reach}%`;
  const bar = ({ value, colour }) => html("i", { style: `width:${share(value ?? 0)};background:${colour}` });
  const row = ({ name, text, bars }) => html("li", {},
    html("span", {}, name), html("b", {}, text),
    html("div", { class: "track" }, bars.map(bar), marked && html("u", { style: `left:${share(mark.value)}` })));
  return html("figure", { class: "bars", "aria-label": title },
    html("figcaption", {}, title), legend([...key, marked && [COLOUR.ink, mark.text, "dashed"]]), html("ul", {}, rows.map(row)));
}
