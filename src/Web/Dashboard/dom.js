// Strings only ever become text nodes, so a symbol cannot become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[NoInfer<Tag>]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {Node[]} children
 */
export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
  made.append(...children);
  return made;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Leaves alone the children that are already right, so that an update takes no focus, click or selection away.
 * @param {Element} parent
 * @param {Element[]} wanted
 */
export function update(parent, wanted) {
  wanted.forEach((child, index) => {
    const present = parent.children[index];
    if (present === undefined) {
      parent.append(child);
    } else if (present.tagName === "TR" && child.tagName === "TR") {
      update(present, [...child.children]);
    } else if (!present.isEqualNode(child)) {
      present.replaceWith(child);
    }
  });
  [...parent.children].slice(wanted.length).forEach((extra) => extra.remove());
}
