import fo2ts from "fo2ts/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [fo2ts()] });
