// The charts, drawn by Apache ECharts.

const undrawn = [];

/** A place for a chart, which drawCharts() fills once it is in the page and has a width. */
function chart(label, height, option, ready = () => {}) {
  const box = html("div", { class: "chart", role: "img", "aria-label": label, style: `height:${height}px` });
  undrawn.push(() => {
    const drawn = echarts.init(box, null, { renderer: "svg" });
    drawn.setOption({ animation: false, textStyle: { fontFamily: "system-ui, sans-serif" }, ...option });
    new ResizeObserver(() => box.isConnected && drawn.resize()).observe(box);
    ready(drawn);
  });
  return box;
}

function drawCharts() {
  undrawn.splice(0).forEach((draw) => draw());
}

/** ECharts takes a string as markup, so a tooltip is always an element. */
function tooltip(trigger, text) {
  return { trigger, formatter: (point) => html("span", {}, text(point)) };
}

function axis(name, more = {}) {
  return {
    type: "value", name, nameLocation: "middle", nameGap: 28, nameTextStyle: { color: COLOUR.muted },
    axisLine: { show: false }, axisTick: { show: false }, splitLine: { lineStyle: { color: COLOUR.grid } }, ...more,
  };
}

function rule(at, text) {
  return {
    silent: true, symbol: "none", data: [{ xAxis: at }],
    lineStyle: { color: COLOUR.ink, type: "dashed", width: 1.5 },
    label: { formatter: () => text, color: COLOUR.ink, fontWeight: 600 },
  };
}

const targetRule = () => rule(report.targetMs, `${ms(report.targetMs)} target`);

/** Outages in bins that end on the target, and apart at the right, those that never ended. */
function outageChart({ lengthsMs, counts, unrecovered }, noun) {
  const reach = 1.15 * Math.max(report.targetMs, highest(lengthsMs), 1e-3);
  const step = roundStep(reach / 45);
  const width = report.targetMs > 0 ? report.targetMs / Math.ceil(report.targetMs / step) : step;
  const bins = new Map();
  lengthsMs.forEach((length, i) => {
    const bin = Math.max(1, Math.ceil(length / width - 1e-9));
    bins.set(bin, (bins.get(bin) ?? 0) + counts[i]);
  });
  const bars = [...bins].map(([bin, total]) => [(bin - 1) * width, bin * width, total]);
  const tallest = Math.max(1, unrecovered, highest([...bins.values()]));
  const tick = Math.max(1, roundStep(tallest / 4));
  const scale = { min: 0, max: tick * Math.ceil(tallest / tick), interval: tick };
  const bar = (_, api) => {
    const [left, top] = api.coord([api.value(0), api.value(2)]);
    const [right, floor] = api.coord([api.value(1), 0]);
    const height = Math.max(2, floor - top);
    const shape = { x: left + 0.5, y: floor - height, width: Math.max(1, right - left - 1), height, r: [2, 2, 0, 0] };
    return { type: "rect", shape, style: { fill: COLOUR[grade(api.value(1) - width / 2, 0)] } };
  };
  const end = roundStep(reach / 8);
  return chart(`Outages of ${noun}s against the target`, 290, {
    grid: [{ left: 58, right: 120, top: 28, bottom: 44 }, { width: 80, right: 10, top: 28, bottom: 44 }],
    xAxis: [
      axis("Outage (ms)", { min: 0, max: end * Math.ceil(reach / end), interval: end, splitLine: { show: false } }),
      axis("", { type: "category", gridIndex: 1, data: ["Unrecovered"] }),
    ],
    yAxis: [axis(`${noun}s`, { ...scale, nameGap: 44 }), axis("", { ...scale, gridIndex: 1, axisLabel: { show: false } })],
    tooltip: tooltip("item", ({ seriesIndex, value }) => seriesIndex
      ? `${count(unrecovered, noun)} unrecovered`
      : `${count(value[2], noun)}: over ${ms(value[0])}, up to ${ms(value[1])}`),
    series: [
      { type: "custom", renderItem: bar, data: bars, encode: { x: [0, 1], y: 2 }, markLine: targetRule() },
      { type: "bar", xAxisIndex: 1, yAxisIndex: 1, data: [unrecovered], barWidth: 26, color: COLOUR.bad,
        label: { show: true, position: "top", fontWeight: 700, fontSize: 14, color: COLOUR[grade(0, unrecovered)] } },
    ],
  });
}

/** Horizontal bars: for each name, a bar of each series of { name, colour, values, tint(row) }, and a note. */
function barChart(title, names, notes, series, markLine, least) {
  const reach = Math.max(least, highest(series.flatMap(({ values }) => values)), 1e-3);
  const step = roundStep(reach / 6);
  const bars = ({ name, colour, values, tint }, index) => ({
    type: "bar", name, color: colour, barMaxWidth: 16, barGap: "15%",
    markLine: index ? undefined : { ...markLine, label: { ...markLine.label, position: "start" } },
    data: values.map((value, row) => ({ value, itemStyle: { color: tint?.(row), borderRadius: [0, 2, 2, 0] } })),
  });
  const rows = (data) => axis("", {
    type: "category", data, inverse: true, splitLine: { show: false },
    axisLabel: { color: COLOUR.ink, width: 220, overflow: "truncate", interval: 0 },
  });
  return chart(title, 100 + 34 * names.length, {
    grid: { left: 12, right: 12, top: 26, bottom: 52, containLabel: true },
    legend: { show: series.length > 1, bottom: 0, itemWidth: 12, itemHeight: 12 },
    xAxis: axis(title, { min: 0, max: step * Math.ceil(reach / step), interval: step }),
    yAxis: [rows(names), rows(notes)],
    series: series.map(bars),
  });
}

/** Bars of utilization against capacity, for each series of { name, colour, fractions }. */
function utilizationChart(names, series) {
  const bars = series.map(({ name, colour, fractions }) => ({ name, colour, values: fractions.map((part) => 100 * part) }));
  const notes = names.map((_, row) => series.slice(0, 2).map(({ fractions }) => percent(fractions[row])).join(" → "));
  // Against the whole capacity, light loads would be slivers.
  const light = series.every(({ fractions }) => highest(fractions) < 0.2);
  return barChart("Utilization (%)", names, notes, bars, rule(100, "capacity"), light ? 0.1 : 100);
}

/** The share of traffic that arrived, by the time at which it was sent. Its plot is as wide as the slider. */
function deliveryChart({ stepMs, fractions }, [startMs, endMs], ready) {
  const points = fractions.map((fraction, step) => [step * stepMs, 100 * fraction]);
  if (points.length) points.push([points.length * stepMs, points.at(-1)[1]]);
  const lowest = 100 - highest(points.map(([, share]) => 100 - share));
  const step = roundStep(Math.max(0.01, 100 - lowest) / 2);
  return chart("Traffic delivered over time", 120, {
    grid: { left: 72, right: 24, top: 10, bottom: 24 },
    xAxis: axis("", { min: startMs, max: endMs, splitLine: { show: false }, axisLabel: { formatter: ms, showMinLabel: false, showMaxLabel: false } }),
    yAxis: axis("delivered", { min: Math.max(0, 100 - 2 * step), max: 100, interval: Math.min(50, step), nameGap: 52,
      axisLabel: { formatter: (share) => `${number(share, 3)}%` } }),
    tooltip: tooltip("axis", ([{ value }]) => `${percent(value[1] / 100)} of the traffic sent at ${ms(value[0])} arrived`),
    // ECharts 5.3 warns on hovering over a line that has no zlevel.
    series: [{ type: "line", zlevel: 0, step: "end", data: points, showSymbol: false, color: COLOUR.good,
      areaStyle: { origin: "end", color: COLOUR.bad, opacity: 0.16 } }],
  }, ready);
}
