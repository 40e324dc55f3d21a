// Where the network's nodes fall on the screen, under the reader's panning and zooming.

class Viewport {
  constructor(width, height) {
    Object.assign(this, { width, height });
    const ys = network.nodes.map((node) => node.y);
    const middle = (highest(ys) - highest(ys.map((y) => -y))) / 2;
    // A degree of longitude shrinks toward the poles.
    this.squeeze = network.geographic ? Math.max(0.3, Math.cos((middle * Math.PI) / 180)) : 1;
    this.fit(network.nodes);
  }

  /** Centres these nodes, as large as they fit. */
  fit(nodes) {
    const range = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const [left, right] = range(nodes.map((node) => node.x));
    const [bottom, top] = range(nodes.map((node) => node.y));
    this.x = (left + right) / 2;
    this.y = (bottom + top) / 2;
    this.scale = Math.min(
      (this.width - 130) / Math.max(1e-3, (right - left) * this.squeeze),
      (this.height - 80) / Math.max(1e-3, top - bottom));
  }

  pan(dx, dy) {
    this.x -= dx / this.scale / this.squeeze;
    this.y += dy / this.scale;
  }

  point({ x, y }) {
    return [this.width / 2 + (x - this.x) * this.squeeze * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }

  shows(node) {
    const [x, y] = this.point(node);
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** An arc as a path, with its midpoint and heading. Parallel links bow apart by their lanes. */
  curve(arc) {
    const [x1, y1] = this.point(network.nodes[tailOf(arc)]);
    const [x2, y2] = this.point(network.nodes[headOf(arc)]);
    const length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const side = tailOf(arc) < headOf(arc) ? 1 : -1;
    const bow = (side * linkOf(arc).lane * 11) / length;
    const [dx, dy] = [(y1 - y2) * bow, (x2 - x1) * bow];
    const [x, y] = [(x1 + x2) / 2 + dx, (y1 + y2) / 2 + dy];
    const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
    return { d: `M${x1} ${y1}Q${x + dx} ${y + dy} ${x2} ${y2}`, x, y, length, degrees };
  }

  /** Meridians and parallels, where the nodes have coordinates. */
  graticule() {
    if (!network.geographic) return [];
    const step = Math.min(30, roundStep(90 / this.scale));
    const near = (centre) => Array.from({ length: 41 }, (_, i) => (Math.round(centre / step) + i - 20) * step);
    const name = (degrees, sides) => `${number(Math.abs(degrees), 4)}°${degrees ? sides[+(degrees < 0)] : ""}`;
    const meridian = (x) => {
      const [at] = this.point({ x, y: 0 });
      const label = name((((x % 360) + 540) % 360) - 180, "EW");
      return [svg("path", { d: `M${at} 0V${this.height}` }), svg("text", { x: at + 4, y: this.height - 6 }, label)];
    };
    const parallel = (y) => {
      const [, at] = this.point({ x: 0, y });
      return [svg("path", { d: `M0 ${at}H${this.width}` }), svg("text", { x: 5, y: at - 4 }, name(y, "NS"))];
    };
    return svg("g", { class: "graticule" },
      near(this.x).map(meridian),
      near(this.y).filter((y) => Math.abs(y) <= 90 && this.point({ x: 0, y })[1] < this.height - 16).map(parallel));
  }
}
