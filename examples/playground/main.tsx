import { render } from "preact";
import { App } from "./app.js";
import "./styles/page.css";
import "./styles/editor.css";
import "./styles/steps.css";
import "./styles/panels.css";
import "./styles/updates.css";

render(<App />, document.getElementById("app")!);
