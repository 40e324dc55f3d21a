// Builds elements. A string always becomes a text node, so a name can never become markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value != null) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child != null && child !== false) node.append(child);
  }
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function refill(node, ...children) {
  node.replaceChildren();
  return fill(node, {}, children);
}

function section(title, lead, ...content) {
  return html("section", {}, html("h2", {}, title), lead && html("p", { class: "lead" }, lead), content);
}

function columns(...content) {
  return html("div", { class: "columns" }, content.filter(Boolean).map((column) => html("div", {}, column)));
}

const note = (...text) => html("p", { class: "note" }, text);

/** Names, each with its value. */
function facts(rows) {
  const fact = ([name, value, tone]) => html("div", {}, html("dt", {}, name), html("dd", { class: tone }, value));
  return html("dl", {}, rows.filter(Boolean).map(fact));
}

/** A list to choose from, whose choice is printed as plain text. Its show(index) changes the choice from outside. */
function chooser(label, names, choose) {
  const printed = html("span", { class: "paper-only" }, names[0]);
  const select = html("select", { class: "screen-only", change: () => pick(select.selectedIndex) },
    names.map((name) => html("option", {}, name)));
  const show = (index) => {
    select.selectedIndex = index;
    printed.textContent = names[index];
  };
  const pick = (index) => {
    show(index);
    choose(index);
    layOut();
  };
  return Object.assign(html("label", { class: "chooser" }, label, select, printed), { show });
}

/** A command that one click selects and, where the browser allows it, copies. Its lines break between its words. */
function command(line) {
  const code = html("code", {}, line.split(" ").map((word, i) => [i > 0 && " ", html("span", {}, word)]));
  const copy = ({ target }) => {
    getSelection().selectAllChildren(code);
    navigator.clipboard?.writeText(line).then(
      () => (target.textContent = "Copied"),
      () => (target.textContent = "Selected"),
    );
  };
  return html("div", { class: "command" }, code, html("button", { class: "screen-only", click: copy }, "Copy"));
}

function legend(entries) {
  const entry = ([colour, text, shape = ""]) =>
    html("span", {}, html("i", { class: shape, style: `color:${colour}` }), text);
  return html("div", { class: "legend" }, entries.filter(Boolean).map(entry));
}
