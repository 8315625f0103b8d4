import typescript from "typescript-eslint";

const project = ["tsconfig.json", "tsconfig.worker.json"];

export default [
  { ignores: ["**/*.mjs"] },
  ...typescript.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { project, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // `return act()` ends a branch here.
      "@typescript-eslint/no-confusing-void-expression": "off",
    },
  },
];
