import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "dist", ".fuzz"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["themes/**", "src/**"], languageOptions: { sourceType: "script", globals: globals.browser } },
  { files: ["npm/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
  { files: ["benches/**"], languageOptions: { globals: globals.node } },
  // Tests run in Node.js, and pass functions to the page.
  { files: ["tests/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
