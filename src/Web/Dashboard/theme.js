// The light and the dark theme. Their colours are in theme.css.

const systemPrefersDark = matchMedia("(prefers-color-scheme: dark)");

/**
 * Follows the system's theme until the button is used. The window gets a `themechange` event at each change.
 * @param {HTMLElement} button
 */
export function setUpTheme(button) {
  const root = document.documentElement;

  function apply() {
    const systemTheme = systemPrefersDark.matches ? "dark" : "light";
    const theme = localStorage.getItem("theme") ?? systemTheme;
    const otherTheme = theme === "dark" ? "Light" : "Dark";
    root.dataset.theme = theme;
    button.textContent = otherTheme;
    button.title = `Switch to the ${otherTheme.toLowerCase()} theme`;
    dispatchEvent(new Event("themechange"));
  }

  function toggle() {
    localStorage.setItem("theme", root.dataset.theme === "dark" ? "light" : "dark");
    apply();
  }

  button.addEventListener("click", toggle);
  systemPrefersDark.addEventListener("change", apply);
  apply();
}

/**
 * The present value of one of theme.css's colours, for drawing on a canvas.
 * @param {string} name
 */
export function colour(name) {
  const style = getComputedStyle(document.documentElement);
  return style.getPropertyValue(`--${name}`).trim();
}
