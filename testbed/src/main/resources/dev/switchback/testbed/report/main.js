// Puts the page together. A script that fails says so, since half a report could be taken for a whole one.

addEventListener("error", ({ message }) => {
  document.body.dataset.state = "failed";
  document.body.prepend(html("p", { class: "warning" }, `This report could not be drawn in full: ${message}`));
});

document.title = ["Failover report", report.title].filter(Boolean).join(": ");
refill(document.querySelector("main"),
  report.schemes ? comparePage(report.schemes) : report.sweep ? sweepPage(report.sweep, report.runs) : runPage(report.runs[0]));
drawCharts();
document.body.dataset.state = "drawn";
