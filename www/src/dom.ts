// Building elements. Strings always become text nodes, so a user's name can never become markup.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => void)>;

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
}

function dress<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), value);
    else if (value !== undefined && value !== false)
      element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return dress(document.createElement(tag), attributes, children);
}

export function s<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** An element of index.html. */
export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`the page has no #${id}`);
  return element;
}

export function button(
  label: string,
  onclick: (event: Event) => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  return h("button", { type: "button", onclick, ...attributes }, label);
}

const ICONS = {
  enlarge: "M8 2h4v4M12 2 8.3 5.7M6 12H2V8M2 12l3.7-3.7",
  shrink: "M12.5 6H8V1.5M8 6l4.5-4.5M1.5 8H6v4.5M6 8l-4.5 4.5",
  back: "M2.5 2v3.5H6M2.7 5.3A4.7 4.7 0 1 1 2.6 8.7",
};

export function icon(name: keyof typeof ICONS): SVGElement {
  return s(
    "svg",
    { class: `icon ${name}`, viewBox: "0 0 14 14", "aria-hidden": "true" },
    s("path", { d: ICONS[name] }),
  );
}

export function select(
  options: [value: string, label: string][],
  chosen: string,
  onchange: (value: string) => void,
): HTMLSelectElement {
  const element = h(
    "select",
    {},
    ...options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)),
  );
  element.addEventListener("change", () => onchange(element.value));
  return element;
}

/** A table that scrolls within its own box. */
export function table(label: string, headings: string[], rows: Child[][], kind = "exact"): HTMLElement {
  const head = h("thead", {}, h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading))));
  const body = h("tbody", {}, ...rows.map((row) => h("tr", {}, ...row.map((cell) => h("td", {}, cell)))));
  return h(
    "div",
    { class: `scroll ${kind}`, tabindex: 0, role: "group", "aria-label": label },
    h("table", {}, head, body),
  );
}

export function list(items: string[]): Child {
  return items.length > 0 && h("ul", {}, ...items.map((item) => h("li", {}, ...withCode(item))));
}

/** Shows a modal dialog, which is removed when it closes. */
export function openDialog(title: string, ...children: Child[]): HTMLDialogElement {
  const heading = h(
    "div",
    { class: "row spread" },
    h("h2", {}, title),
    button("Close", () => dialog.close()),
  );
  const dialog = h("dialog", { "aria-label": title, onclose: () => dialog.remove() }, heading, ...children);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

const GROUPED = new Intl.NumberFormat("en");

export function count(number: number, noun: string): string {
  return `${GROUPED.format(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A message of the solver, with what it puts in backticks set as code. */
export function withCode(message: string): Child[] {
  return message.split(/`([^`]*)`/).map((part, index) => (index % 2 === 1 ? h("code", {}, part) : part));
}
