// Building elements. Strings only ever become text nodes, so nothing a user wrote turns into markup.

export type Child = Node | string | false | null | undefined;
export type Attributes = Record<string, string | number | boolean | undefined>;

function present(children: Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== null && child !== undefined);
}

function setAttributes(target: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false)
      target.setAttribute(name, value === true ? "" : String(value));
  }
}

/** `attributes` given as a string is the class. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const result = document.createElement(tag);
  if (typeof attributes === "string") result.className = attributes;
  else setAttributes(result, attributes);
  result.append(...present(children));
  return result;
}

export function svgElement(tag: string, attributes: Attributes, ...children: Node[]): SVGElement {
  const result = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(result, attributes);
  result.append(...children);
  return result;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

/** Like `fill`, but keeps the children that have not changed, which saves laying them out again. */
export function patch(parent: Element, children: Element[]): void {
  const old = Array.from(parent.children);
  children.forEach((child, index) => {
    if (!old[index]) parent.append(child);
    else if (!old[index].isEqualNode(child)) old[index].replaceWith(child);
  });
  for (const extra of old.slice(children.length)) extra.remove();
}

export function button(
  attributes: Attributes | string,
  onClick: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const result = element("button", attributes, ...children);
  result.type = "button";
  result.addEventListener("click", onClick);
  return result;
}

export function checkbox(
  label: string,
  title: string,
  onChange: () => void,
): [HTMLLabelElement, HTMLInputElement] {
  const input = element("input", { type: "checkbox" });
  input.addEventListener("change", onChange);
  return [element("label", { class: "switch", title }, input, label), input];
}

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** Unlike `scrollIntoView`, this never moves the page around the container. */
export function reveal(container: Element, target: Element, margin = 32): void {
  const outer = container.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  if (inner.top < outer.top + margin) container.scrollTop -= outer.top + margin - inner.top;
  else if (inner.bottom > outer.bottom - margin) {
    container.scrollTop += Math.min(
      inner.bottom - outer.bottom + margin,
      inner.top - outer.top - margin,
    );
  }
}
