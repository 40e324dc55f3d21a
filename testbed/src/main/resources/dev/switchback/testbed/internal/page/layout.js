// Fits the page to a desk, a phone or paper. A browser prints without waiting for a script, so the page takes the
// paper's width and draws itself again while the browser is about to print.

const STACKED_PX = 900;
const NARROW_PX = 680;

const fittings = new WeakMap();
let onPaper = false;

/** Calls redraw(width) once the element is in the page, and again whenever its width or the medium changes. */
function fitted(element, redraw) {
  element.dataset.fitted = "";
  fittings.set(element, { redraw });
  return element;
}

/** Draws whatever is new or has changed its width. */
function layOut() {
  const { classList, clientWidth } = document.documentElement;
  classList.toggle("paper", onPaper);
  classList.toggle("stacked", !onPaper && clientWidth <= STACKED_PX);
  classList.toggle("narrow", !onPaper && clientWidth <= NARROW_PX);
  const elements = [...document.querySelectorAll("[data-fitted]")];
  const widths = elements.map((element) => element.clientWidth);
  elements.forEach((element, i) => {
    const fitting = fittings.get(element);
    if (widths[i] > 0 && (fitting.width !== widths[i] || fitting.onPaper !== onPaper)) {
      Object.assign(fitting, { width: widths[i], onPaper }).redraw(widths[i]);
    }
  });
}

function usePaper(wanted) {
  onPaper = wanted;
  layOut();
}

/** Puts the page together. A script that fails says so, since half a report could be taken for a whole one. */
function showPage(title, content) {
  addEventListener("error", ({ message }) => {
    document.body.dataset.state = "failed";
    document.body.prepend(html("p", { class: "warning" }, `This report could not be drawn in full: ${message}`));
  });
  document.title = title;
  refill(document.querySelector("main"), content());
  layOut();
  // What was drawn may have brought a scroll bar, which takes some of the width.
  layOut();
  addEventListener("resize", layOut);
  addEventListener("beforeprint", () => usePaper(true));
  addEventListener("afterprint", () => usePaper(false));
  matchMedia("print").addEventListener("change", ({ matches }) => usePaper(matches));
  document.body.dataset.state = "drawn";
}
