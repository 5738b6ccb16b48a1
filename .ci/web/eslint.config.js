import js from "@eslint/js";
import globals from "globals";

// These are older than the checks, and are left as they are.
const EXEMPT = ["failures", "model", "pictures", "surface"].map((name) => `devnet/apps/web/${name}.js`);

export default [
  { ignores: [...EXEMPT, "devnet/measure/bench/web/bench.js"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-shadow": "error",
    },
  },
];
