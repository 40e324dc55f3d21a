// Where the network's nodes fall on the screen, under the reader's panning and zooming.

const MAX_ZOOM = 300;

const extent = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];

class Viewport {
  /** Its size is the picture's in pixels, so that text keeps its size on any screen. */
  constructor() {
    const [bottom, top] = extent(network.nodes.map((node) => node.y));
    // A degree of longitude shrinks toward the poles.
    this.squeeze = network.geographic ? Math.max(0.3, Math.cos(((bottom + top) * Math.PI) / 360)) : 1;
    Object.assign(this, { width: 700, height: 400 });
    this.fit(ALL_NODES);
  }

  /** Keeps the same routers in view at another size. */
  resize(width, height) {
    const zoom = this.scale / this.scaleFor(this.framed);
    Object.assign(this, { width, height });
    this.scale = zoom * this.scaleFor(this.framed);
  }

  /** The height at which the whole network fills this width. */
  heightFor(width) {
    const [across, up] = this.span(ALL_NODES);
    return ((width - this.margin(width)) * up) / across + 80;
  }

  margin(width) {
    return Math.min(130, width / 5);
  }

  span(nodes) {
    const size = (key) => extent(nodes.map((node) => network.nodes[node][key])).reduce((low, high) => high - low);
    return [Math.max(1e-6, size("x") * this.squeeze), Math.max(1e-6, size("y"))];
  }

  scaleFor(nodes) {
    const [across, up] = this.span(nodes);
    return Math.min((this.width - this.margin(this.width)) / across, (this.height - 80) / up);
  }

  /** Centres these nodes, as large as they fit. */
  fit(nodes) {
    const middle = (key) => sum(extent(nodes.map((node) => network.nodes[node][key]))) / 2;
    Object.assign(this, { x: middle("x"), y: middle("y"), framed: nodes });
    this.scale = Math.min(this.scaleFor(nodes), MAX_ZOOM * this.scaleFor(ALL_NODES));
  }

  /** Zooms, leaving what is at a point of the picture where it is. */
  zoom(factor, [x, y]) {
    const whole = this.scaleFor(ALL_NODES);
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = Math.min(MAX_ZOOM * whole, Math.max(whole / 2, this.scale * factor));
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  pan(dx, dy) {
    this.x -= dx / this.scale / this.squeeze;
    this.y += dy / this.scale;
  }

  point({ x, y }) {
    return [this.width / 2 + (x - this.x) * this.squeeze * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }

  at(node) {
    return this.point(network.nodes[node]);
  }

  shows(node) {
    const [x, y] = this.at(node);
    return x >= 0 && y >= 0 && x <= this.width && y <= this.height;
  }

  /** An arc as a path, with its midpoint and heading. Parallel links bow apart by their lanes. */
  curve(arc) {
    const [x1, y1] = this.at(tailOf(arc));
    const [x2, y2] = this.at(headOf(arc));
    const length = Math.hypot(x2 - x1, y2 - y1) || 1;
    const side = tailOf(arc) < headOf(arc) ? 1 : -1;
    const bow = (side * linkOf(arc).lane * 11) / length;
    const [dx, dy] = [(y1 - y2) * bow, (x2 - x1) * bow];
    const [x, y] = [(x1 + x2) / 2 + dx, (y1 + y2) / 2 + dy];
    const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
    const along = (share) =>
      [x1 + share * (x2 - x1 + 4 * (1 - share) * dx), y1 + share * (y2 - y1 + 4 * (1 - share) * dy)];
    return { d: `M${x1} ${y1}Q${x + dx} ${y + dy} ${x2} ${y2}`, x, y, length, degrees, along };
  }

  /** Meridians and parallels, where the nodes have coordinates. */
  graticule() {
    if (!network.geographic) return [];
    const step = Math.min(30, roundStep(90 / this.scale));
    const near = (centre) => Array.from({ length: 41 }, (_, i) => (Math.round(centre / step) + i - 20) * step);
    const name = (degrees, sides) => `${number(Math.abs(degrees), 4)}°${degrees ? sides[+(degrees < 0)] : ""}`;
    const within = (value, low, high) => value >= low && value <= high;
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
      near(this.x).filter((x) => within(this.point({ x, y: 0 })[0], 0, this.width - 44)).map(meridian),
      near(this.y).filter((y) => Math.abs(y) <= 90 && within(this.point({ x: 0, y })[1], 16, this.height - 16)).map(parallel));
  }
}
