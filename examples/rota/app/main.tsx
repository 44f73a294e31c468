import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./app.js";
import { Planner } from "./planner.js";
import { firstWeek } from "./ward.js";
import "./page.css";
import "./week.css";

createRoot(document.getElementById("app")!).render(
  <StrictMode>
    <App planner={new Planner(firstWeek())} />
  </StrictMode>,
);
