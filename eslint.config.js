import js from "@eslint/js";
import globals from "globals";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Text from a topic must stay text." }));

export default [
  { ignores: ["artifacts"] },
  js.configs.recommended,
  {
    files: ["src/Web/Dashboard/*.js"],
    languageOptions: { globals: globals.browser },
    rules: { "curly": "error", "eqeqeq": "error", "prefer-const": "error", "no-restricted-properties": ["error", ...markup] },
  },
];
