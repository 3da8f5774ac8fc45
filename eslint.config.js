import js from "@eslint/js";
import globals from "globals";

// These properties parse a string as HTML, which would let a symbol or an alert's message become markup.
const markupProperties = ["innerHTML", "outerHTML", "insertAdjacentHTML"];
const markupBans = markupProperties.map((property) => ({ property, message: "Text from a topic must stay text." }));

export default [
  { ignores: ["artifacts"] },
  js.configs.recommended,
  {
    files: ["src/Web/Dashboard/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      curly: "error",
      eqeqeq: "error",
      "prefer-const": "error",
      "no-restricted-properties": ["error", ...markupBans],
    },
  },
];
