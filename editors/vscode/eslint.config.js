const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  { ignores: ["out"] },
  js.configs.recommended,
  { languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
