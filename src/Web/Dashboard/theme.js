const preference = matchMedia("(prefers-color-scheme: dark)");

/**
 * Follows the system until the button is used. The window gets a `themechange` event.
 * @param {HTMLElement} button
 */
export function setUpTheme(button) {
  const root = document.documentElement;
  function apply() {
    root.dataset.theme = localStorage.getItem("theme") ?? (preference.matches ? "dark" : "light");
    button.textContent = root.dataset.theme === "dark" ? "Light" : "Dark";
    button.title = `Switch to the ${button.textContent.toLowerCase()} theme`;
    dispatchEvent(new Event("themechange"));
  }

  button.addEventListener("click", () => {
    localStorage.setItem("theme", root.dataset.theme === "dark" ? "light" : "dark");
    apply();
  });
  preference.addEventListener("change", apply);
  apply();
}

/** @param {string} name */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
