// The page of a run of benchmarks, or of a comparison of two.

showPage(report.comparison ? "Benchmark comparison" : "Benchmark report", () => [
  report.comparison ? [gateAnswer(report.comparison), changeSections(report.comparison)] : runAnswer(),
  throughputSection(), latencySection(), resultSections(), platformSection(),
]);
