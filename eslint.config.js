import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["**/dist", "**/node_modules", ".scratch"] },
  js.configs.recommended,
  typescript.configs.recommended,
  // Prettier itself breaks a chain before `[`, and its semicolons leave nothing ambiguous.
  { rules: { "no-unexpected-multiline": "off" } },
  {
    files: ["compiler/**", "runtime/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
);
