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
  return html("div", { class: "columns" }, content);
}

function chooser(label, names, choose) {
  const options = names.map((name) => html("option", {}, name));
  const change = (event) => choose(event.target.selectedIndex);
  return html("label", { class: "chooser" }, label, html("select", { change }, options));
}

/** A command that one click selects and, where the browser allows it, copies. */
function command(line) {
  const code = html("code", {}, line);
  const copy = ({ target }) => {
    getSelection().selectAllChildren(code);
    navigator.clipboard?.writeText(line).then(
      () => (target.textContent = "Copied"),
      () => (target.textContent = "Selected"),
    );
  };
  return html("div", { class: "command" }, code, html("button", { click: copy }, "Copy"));
}

function legend(entries) {
  const entry = ([colour, text, shape = ""]) =>
    html("span", {}, html("i", { class: shape, style: `color:${colour}` }), text);
  return html("div", { class: "legend" }, entries.map(entry));
}
