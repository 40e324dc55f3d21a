// A comparison of two runs: what the gate says, and each change.

const VERDICT_TONE = { slower: "bad", inconclusive: "late" };

function gateAnswer({ passed, reasons, doubts, benchmarks, missing, warnings }) {
  const having = (verdict) => benchmarks.filter((change) => change.verdict === verdict).length;
  const tile = (label, total, tone) => [label, number(total), `of ${count(benchmarks.length + missing.length, "benchmark")}`, total ? tone : ""];
  const [first, ...others] = [...reasons, ...doubts].map(shortened);
  const gated = ["the mean or median", ...report.gate.percentiles.map((rank) => `the ${percentileName(rank)}`)];
  return answer({
    kind: "benchmark", subject: [`${report.files[1]} against ${report.files[0]}`],
    tone: !passed ? "bad" : first ? "late" : "good", status: !passed ? "Failed" : first ? "Undecided" : "Passed",
    headline: first?.split(/\.(?: |$)/)[0] ?? "Nothing is slower",
    detail: `The gate holds ${listed(gated)} of each benchmark, and takes a change of ${percent(report.gate.tolerance)} as none`
      + (report.gate.tailTolerance === report.gate.tolerance ? "." : `, or in a percentile, one of ${percent(report.gate.tailTolerance)}.`),
    reasons: others.length > 8 ? [...others.slice(0, 7), `${number(others.length - 7)} more are in the tables below.`] : others,
    figures: [tile("Slower", having("slower"), "bad"), tile("Inconclusive", having("inconclusive"), "late"),
      tile("Missing", missing.length, "late"), tile("The same", having("same"), ""), tile("Faster", having("faster"), "good")],
    warnings: warnings.filter((warning) => !warning.startsWith("Only in ")).map((warning) => warning.replace(/^\/\S*\//, "")),
  });
}

function changeSections({ benchmarks, budgets, missing }) {
  const order = ["slower", "inconclusive", "same", "faster"];
  const rows = [...benchmarks].sort((a, b) => b.newAllocation - a.newAllocation || order.indexOf(a.verdict) - order.indexOf(b.verdict))
    .flatMap((change) => [
      { ...change, verdict: change.timeVerdict, gated: true, figure: RESULT_NAMED.get(change.benchmark).samples ? "median" : "mean" },
      ...change.tails.map((tail) => ({ ...tail, benchmark: change.benchmark, figure: percentileName(tail.percentile) })),
    ]);
  const verdict = (row) => row.verdict + (row.newAllocation ? ", and allocates more" : "") + (row.gated ? "" : " (not gated)");
  return [
    section("Changes", "Each new time over the old one, with the 95% confidence interval over the forks. The worst come first.",
      table([
        { title: "Benchmark", text: true, value: (row) => `${shortened(row.benchmark)}, ${row.figure}` },
        { title: "Base", value: (row) => row.baseNs, show: time }, { title: "New", value: (row) => row.newNs, show: time },
        { title: "New / base", value: (row) => row.ratio, show: digits },
        { title: "Interval", value: (row) => (Number.isFinite(row.high) ? row.high : null), show: (high, { low }) => `${digits(low)} to ${digits(high)}` },
        { title: "Verdict", text: true, value: verdict, tone: (row) => (row.newAllocation ? "bad" : VERDICT_TONE[row.verdict]) },
      ], rows, WHOLE_TABLE),
      missing.length > 0 && html("p", { class: "warning" }, `Missing from the new run: ${missing.map(shortened).join("; ")}.`)),
    budgets.length > 0 && section("Budgets", "Absolute limits on the new run, over all of its forks together.", table([
      { title: "Benchmark", text: true, value: (check) => shortened(check.benchmark ?? "None has this name") },
      { title: "Budget", text: true, value: (check) => check.budget },
      { title: "Time", value: (check) => check.ns, show: time }, { title: "Limit", value: (check) => check.limitNs, show: time },
      { title: "Met", value: (check) => +check.met, show: (met) => (met ? "yes" : "no"), tone: (check) => (check.met ? "" : "bad") },
    ], budgets, WHOLE_TABLE)),
  ];
}
