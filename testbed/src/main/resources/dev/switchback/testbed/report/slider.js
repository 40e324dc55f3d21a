// The time slider, with a mark at each event, over the chart of delivered traffic.

/** Play gives an outage this long, however short it is, and all the rest this long again. */
const PLAY_MS = 4000;

class TimeSlider {
  /** It calls moved() whenever its timeMs changes. */
  constructor(range, delivery, timeMs, moved) {
    Object.assign(this, { range, timeMs, moved, stops: range, spans: [], playing: false });
    const button = (text, label, click) => html("button", { "aria-label": label, click }, text);
    this.play = html("button", { class: "play", click: () => this.toggle() }, "Play");
    this.input = html("input", {
      type: "range", min: range[0], max: range[1], step: "any", "aria-label": "Time. The arrow keys go from event to event.",
      input: () => this.jump(this.input.valueAsNumber), keydown: (event) => this.press(event),
    });
    this.marks = html("div", { class: "marks" });
    this.cursor = html("i");
    this.element = html("div", { class: "whole" },
      html("div", { class: "controls screen-only" }, this.play,
        button("‹ Earlier", "Go to the event before", () => this.step(-1)), button("Later ›", "Go to the next event", () => this.step(1))),
      html("div", { class: "slider" }, this.marks, html("div", { class: "screen-only" }, this.input)),
      html("div", { class: "cursor-lane" }, deliveryChart(delivery, range), html("div", { class: "cursor" }, this.cursor)),
      note("The share of the traffic that arrives. It counts at the time when it was sent, so the loss can start before the fault."));
  }

  share(timeMs) {
    return `${(100 * (timeMs - this.range[0])) / (this.range[1] - this.range[0] || 1)}%`;
  }

  /** Sets the moments to stop at, the faults among them, and which of the spans between them are outages. */
  mark(stops, faults, isOutAt) {
    this.stops = stops;
    const spans = stops.slice(1).map((toMs, i) => ({ fromMs: stops[i], toMs, out: isOutAt((stops[i] + toMs) / 2) }));
    for (const kind of [true, false]) {
      const alike = spans.filter(({ out }) => out === kind);
      const lengthMs = sum(alike.map(({ fromMs, toMs }) => toMs - fromMs));
      alike.forEach((span) => (span.speed = lengthMs / PLAY_MS));
    }
    this.spans = spans;
    const at = (timeMs, kind, more = "") => html("i", { class: kind, style: `left:${this.share(timeMs)};${more}` });
    refill(this.marks,
      spans.filter(({ out }) => out).map(({ fromMs, toMs }) => at(fromMs, "outage", `width:${this.share(this.range[0] + toMs - fromMs)}`)),
      stops.slice(1, -1).map((timeMs) => at(timeMs, null)),
      faults.map(({ timeMs, repair }) => at(timeMs, repair ? "repair" : "fault")));
    this.set(this.timeMs);
  }

  set(timeMs) {
    this.timeMs = Math.min(this.range[1], Math.max(this.range[0], timeMs));
    this.input.value = this.timeMs;
    this.input.setAttribute("aria-valuetext", ms(this.timeMs));
    this.cursor.style.left = this.share(this.timeMs);
    this.moved();
  }

  /** A move by the reader, which ends playing. */
  jump(timeMs) {
    if (this.playing) this.toggle();
    this.set(timeMs);
  }

  step(direction) {
    this.jump((direction > 0 ? this.stops.find((stop) => stop > this.timeMs) : this.stops.findLast((stop) => stop < this.timeMs)) ?? this.timeMs);
  }

  press(event) {
    const direction = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.step(direction);
  }

  toggle() {
    this.playing = !this.playing;
    this.play.textContent = this.playing ? "Pause" : "Play";
    cancelAnimationFrame(this.frame);
    if (!this.playing) return;
    if (this.timeMs >= this.range[1]) this.set(this.range[0]);
    let last = performance.now();
    const frame = (now) => {
      const span = this.spans.find(({ toMs }) => toMs > this.timeMs);
      if (!span || !this.input.isConnected) return this.toggle();
      // A frame never passes a stop, so every event is shown.
      this.set(Math.min(span.toMs, this.timeMs + Math.max(0, now - last) * span.speed));
      last = now;
      this.frame = requestAnimationFrame(frame);
    };
    this.frame = requestAnimationFrame(frame);
  }
}

/** The share of traffic that arrived, by the time at which it was sent. Its plot is as wide as the slider. */
function deliveryChart({ stepMs, fractions }, [startMs, endMs]) {
  const points = fractions.map((fraction, step) => [step * stepMs, 100 * fraction]);
  if (points.length) points.push([points.length * stepMs, points.at(-1)[1]]);
  const step = roundStep(Math.max(0.02, highest(points.map(([, share]) => 100 - share))) / 2);
  return chart("Traffic delivered over time", 120, (width) => ({
    grid: { left: 52, right: 16, top: 10, bottom: 24 },
    xAxis: axis("", {
      min: startMs, max: endMs, splitNumber: Math.max(2, Math.floor(width / 130)), splitLine: { show: false },
      axisLabel: { formatter: ms, showMinLabel: false, showMaxLabel: false, hideOverlap: true },
    }),
    yAxis: axis("", { min: Math.max(0, 100 - 2 * step), max: 100, interval: Math.min(50, step), axisLabel: { margin: 4, formatter: (share) => `${number(share, 2)}%` } }),
    tooltip: tooltip("axis", ([{ value }]) => `${percent(value[1] / 100)} of the traffic sent at ${ms(value[0])} arrived`),
    // ECharts 5.3 warns on hovering over a line that has no zlevel.
    series: [{ type: "line", zlevel: 0, step: "end", data: points, showSymbol: false, color: COLOUR.good,
      areaStyle: { origin: "end", color: COLOUR.bad, opacity: 0.16 } }],
  }));
}
