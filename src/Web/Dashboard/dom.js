// Builds and updates elements. Strings only ever become text nodes, so a symbol cannot become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[NoInfer<Tag>]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {Node[]} children
 */
export function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, value);
  }

  made.append(...children);
  return made;
}

/**
 * Finds an element that index.html is known to have.
 * @param {string} id
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Gives the parent these children. Those that are already right are left alone, so that an update takes no focus, click
 * or selection away. A table's row is updated cell by cell.
 * @param {Element} parent
 * @param {Element[]} wanted
 */
export function update(parent, wanted) {
  for (const [index, child] of wanted.entries()) {
    const present = parent.children[index];
    if (present === undefined) {
      parent.append(child);
    } else if (present.tagName === "TR" && child.tagName === "TR") {
      update(present, [...child.children]);
    } else if (!present.isEqualNode(child)) {
      present.replaceWith(child);
    }
  }

  const surplus = [...parent.children].slice(wanted.length);
  for (const child of surplus) {
    child.remove();
  }
}
