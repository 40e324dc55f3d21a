// Throughput against a parameter, and latency by percentile. In a comparison, the base's lines are dashed.

const LINE_COLOURS = ["#2f6fde", "#d98207", "#0f8a6d", "#8a3ffc", "#d12f3f", "#0a9bb5"];
const THROUGHPUT_AXES = { size: "table size", burst: "burst size" };

/** Charts of a few lines each. A line is { name, points, basePoints }. */
function lineCharts(label, lines, axes, describe) {
  const charts = [];
  const perChart = Math.ceil(lines.length / Math.ceil(lines.length / LINE_COLOURS.length));
  for (let first = 0; first < lines.length; first += perChart) {
    const own = lines.slice(first, first + perChart);
    const series = own.flatMap(({ name, points, basePoints }, i) => [[points, "solid", name], [basePoints, "dashed", `${name}, base`]]
      .filter(([data]) => data.length).map(([data, type, title]) => ({
        type: "line", zlevel: 0, name: title, data, color: LINE_COLOURS[i], lineStyle: { type, width: 2 },
        symbol: type === "solid" ? "circle" : "emptyCircle", symbolSize: data.length > 12 ? 2 : 7,
      })));
    charts.push(html("div", { class: "whole" },
      chart(label, 300, (width) => ({
        grid: { left: 62, right: 26, top: 30, bottom: 46 }, series,
        ...axes(series.flatMap(({ data }) => data), width),
        tooltip: tooltip("item", ({ seriesName, value }) => `${seriesName}: ${describe(value)}`),
      })),
      legend([...own.map(({ name }, i) => [LINE_COLOURS[i], name]), report.base.length > 0 && [COLOUR.ink, "the base is dashed", "dashed"]])));
  }
  return charts;
}

const topAxis = (name, more) => axis(name, { nameLocation: "end", nameGap: 14, nameTextStyle: { color: COLOUR.muted, align: "left", padding: [0, 0, 0, -56] }, ...more });

function throughputCharts(key) {
  const pointsOf = (results, name) => results
    .filter((result) => result.params[key] > 0 && shortName(result, key) === name)
    .map((result) => [Number(result.params[key]), result.perSecond]).sort((a, b) => a[0] - b[0]);
  const timed = report.results.filter((result) => !result.samples && !isReset(result) && key in result.params);
  const lines = [...new Set(timed.map((result) => shortName(result, key)))]
    .map((name) => ({ name, points: pointsOf(report.results, name), basePoints: pointsOf(report.base, name) }))
    .filter(({ points }) => points.length > 1);
  const what = THROUGHPUT_AXES[key];
  return lines.length > 0 && [html("h3", {}, `Against ${what}`), lineCharts(`Throughput against ${what}`, lines, () => ({
    xAxis: axis(capital(what), { type: "log", logBase: key === "burst" ? 4 : 10, axisLabel: { formatter: compact } }),
    yAxis: topAxis("Packets a second", { min: 0, axisLabel: { formatter: compact } }),
  }), ([x, y]) => `${compact(y)} packets a second at a ${what} of ${number(x)}`)];
}

function throughputSection() {
  const charts = Object.keys(THROUGHPUT_AXES).map(throughputCharts).filter(Boolean);
  const timed = report.results.filter((result) => result.benchmark.endsWith(".forward") && !result.samples);
  if (!charts.length && !timed.length) return null;
  const bars = (result) => [report.base.find(({ name }) => name === result.name), result].filter(Boolean);
  return section("Throughput", "Packets a second over all workers, the copying in of each frame included. Higher is better.",
    charts.length ? columns(...charts) : [
      barChart("Packets a second", timed.map((result) => ({
        name: shortName(result), text: bars(result).map(({ perSecond }) => compact(perSecond)).join(" → "),
        bars: bars(result).map((each) => ({ value: each.perSecond, colour: each === result ? COLOUR.before : COLOUR.idle })),
      })), null, report.base.length ? [[COLOUR.idle, "base"], [COLOUR.before, "new"]] : []),
      note("To see throughput against table size or burst size, run with several values, as in -p size=1000,1000000 or -p burst=4,32,256.")]);
}

function latencySection() {
  const lines = report.results.filter(({ curve }) => curve.length).map((result) => ({
    name: shortName(result), points: result.curve, basePoints: report.base.find(({ name }) => name === result.name)?.curve ?? [],
  }));
  const rank = (oneIn) => `${number(100 - 100 / oneIn, 6)}%`;
  const sampled = ALL_RESULTS.some(({ samples, everyEvent }) => samples && !everyEvent);
  return lines.length > 0 && section("Latency by percentile",
    `${sampled ? "From JMH's samples, where a suite does not record every event" : "From every event"}. Each line runs from the median to the maximum. Lower is better.`,
    columns(...lineCharts("Latency by percentile", lines, (points) => ({
      xAxis: axis("Percentile", { type: "log", min: 1, axisLabel: { formatter: rank, hideOverlap: true } }),
      yAxis: topAxis("Time", {
        type: "log", axisLabel: { formatter: time },
        min: 10 ** Math.floor(Math.log10(points.reduce((least, [, ns]) => Math.min(least, ns), Infinity))),
      }),
    }), ([oneIn, ns]) => `${rank(oneIn)} took up to ${time(ns)}`)));
}
