import { defineConfig } from "vite";

// Relative paths, so that the built site works from any folder.
export default defineConfig({ base: "./" });
