// What a report opens and closes with: the answer, the main figures, and the conditions under which they hold.

/** The assumption that only some of the demands were sent, which bears on the answer itself. */
const partialTraffic = ({ assumptions }) => assumptions.filter((sentence) => sentence.startsWith("Only "));

function answer({ tone, headline, detail, figures, warnings }) {
  const tile = ([label, value, note, tint = ""]) =>
    html("div", { class: `tile ${tint}` }, html("span", {}, label), html("b", {}, value), html("small", {}, note));
  const size = `${count(network.nodes.length, "router")}, ${count(network.links.length, "link")}`;
  return html("header", { class: tone },
    html("p", { class: "eyebrow" }, html("b", {}, "Switchback failover report"), [report.title, size].filter(Boolean).join(" · ")),
    html("h1", {}, headline),
    html("p", { class: "lead" }, detail),
    html("div", { class: "tiles" }, figures.map(tile)),
    warnings.map((warning) => html("p", { class: "warning" }, warning)));
}

/** The worst outage never stands without the demands that it leaves out. */
function outageFigures(outageMs, unrecovered, note) {
  return [
    ["Worst outage", outageMs === 0 && unrecovered > 0 ? NONE : ms(outageMs), "of the flows that recovered",
      unrecovered > 0 && outageMs <= report.targetMs ? "" : grade(outageMs, 0)],
    ["Unrecovered demands", number(unrecovered), note, grade(0, unrecovered)],
  ];
}

function againstTarget(outageMs) {
  return outageMs > report.targetMs
    ? `${ms(outageMs - report.targetMs)} over the ${ms(report.targetMs)} target`
    : `within the ${ms(report.targetMs)} target`;
}

function conditions(assumptions, digest, replay) {
  return section("Device and assumptions", "These figures come from an emulation in virtual time, under these conditions.",
    html("ul", {}, assumptions.map((sentence) => html("li", {}, sentence))),
    replay && [html("h3", {}, "To repeat this run"), command(replay)],
    digest && html("p", { class: "note" }, "Digest of every packet event: ", html("code", {}, digest)));
}
