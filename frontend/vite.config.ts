import { defineConfig } from "vite";

export default defineConfig(({ command }) => ({
  base: command === "build" ? "/static/" : "/",
  build: {
    outDir: process.env.WINDROW_FRONTEND_DIR ?? "../wfsite/frontend_dist",
    emptyOutDir: true,
    reportCompressedSize: false,
    // The content security policy admits no inline fonts.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1200,
    rolldownOptions: { onLog: (level, log, show) => log.code !== "MODULE_LEVEL_DIRECTIVE" && show(level, log) },
  },
  server: { proxy: { "/api": { target: process.env.WINDROW_URL ?? "http://127.0.0.1:8000", changeOrigin: false } } },
}));
