import "./ui/base.css";
import "./ui/controls.css";
import "./ui/display.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { queryClient } from "./api";
import { App } from "./app/App";
import { loadFeatures } from "./app/registry";
import { Guard, Toasts, toastError } from "./ui";

void loadFeatures(toastError).then(() =>
  createRoot(document.getElementById("root") as HTMLElement).render(
    <QueryClientProvider client={queryClient}>
      <Guard name="Windrow">
        <App />
      </Guard>
      <Toasts />
    </QueryClientProvider>,
  ),
);
