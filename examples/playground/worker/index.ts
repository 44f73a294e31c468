/** The worker. The compiler and every query run here, so the page can always stop them. */
import { expose } from "comlink";
import { api } from "./api.js";

expose(api);
