// The charts, drawn by Apache ECharts.

const drawnCharts = new Set();

/** A chart whose option(width) is asked for whenever it is drawn. */
function chart(label, height, option) {
  const box = html("div", { class: "chart", role: "img", "aria-label": label, style: `height:${height}px` });
  return fitted(box, (width) => {
    for (const old of drawnCharts) {
      if (old.getDom() === box || !old.getDom().isConnected) {
        old.dispose();
        drawnCharts.delete(old);
      }
    }
    const drawn = echarts.init(box, null, { renderer: "svg", width, height });
    drawn.setOption({ animation: false, textStyle: { fontFamily: "system-ui, sans-serif" }, ...option(width) });
    drawnCharts.add(drawn);
  });
}

/** ECharts takes a string as markup, so a tooltip is always an element. */
function tooltip(trigger, text) {
  return { trigger, confine: true, extraCssText: "white-space:normal", formatter: (point) => html("span", {}, text(point)) };
}

function axis(name, more = {}) {
  return {
    type: "value", name, nameLocation: "middle", nameGap: 28, nameTextStyle: { color: COLOUR.muted },
    axisLine: { show: false }, axisTick: { show: false }, splitLine: { lineStyle: { color: COLOUR.grid } }, ...more,
  };
}

/** A dashed line across a chart, at { xAxis } or { yAxis }. */
function rule(at, text, label = {}) {
  return {
    silent: true, symbol: "none", data: [at], precision: 6,
    lineStyle: { color: COLOUR.ink, type: "dashed", width: 1.5 },
    label: { formatter: () => text, color: COLOUR.ink, fontWeight: 600, ...label },
  };
}
