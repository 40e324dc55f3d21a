// What a report opens with: the answer, its reasons, and the main figures.

/** A figure is [label, value, note, tone]. The status says in a word what the tone says in colour. */
function answer({ kind, subject, tone, status, headline, detail, reasons = [], figures, warnings }) {
  const tile = ([label, value, remark, tint = ""]) =>
    html("div", { class: `tile ${tint}` }, html("span", {}, label), html("b", {}, value), html("small", {}, remark));
  return html("header", { class: tone },
    html("p", { class: "eyebrow" }, html("b", {}, `Switchback ${kind} report`), subject.filter(Boolean).join(" · ")),
    status && html("p", { class: "status" }, status),
    html("h1", {}, headline),
    detail && html("p", { class: "lead" }, detail),
    reasons.length > 0 && html("ul", { class: "reasons" }, reasons.map((reason) => html("li", {}, reason))),
    html("div", { class: "tiles" }, figures.filter(Boolean).map(tile)),
    [...new Set(warnings)].map((warning) => html("p", { class: "warning" }, warning)));
}
