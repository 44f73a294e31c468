import type { StylesheetJson } from "cytoscape";
import { themeColor } from "./colors.js";

/** A node's classes are the states of `Cell`, with `bound` for the prefix and `idle` for the rest. */
export function graphStyle(): StylesheetJson {
  const [accent, ink, killer] = ["accent", "ink", "naive"].map(themeColor) as [
    string,
    string,
    string,
  ];
  const text = {
    "font-family": "system-ui, sans-serif",
    "font-weight": "bold",
    "font-size": 13,
  } as const;
  return [
    {
      selector: "node",
      style: {
        ...text,
        label: "data(label)",
        shape: "round-rectangle",
        "corner-radius": "15",
        width: "data(width)",
        height: 30,
        color: "#fff",
        "text-valign": "center",
        "background-color": "data(fill)",
        "background-fill": "linear-gradient",
        "background-gradient-direction": "to-right",
        "background-gradient-stop-colors": "data(stripes)" as never,
        "background-gradient-stop-positions": "data(stops)" as never,
      },
    },
    {
      selector: "edge",
      style: {
        width: 1.5,
        "curve-style": "bezier",
        "line-color": "data(stroke)",
        "target-arrow-color": "data(stroke)",
        "source-arrow-color": "data(stroke)",
        "target-arrow-shape": "triangle",
        "arrow-scale": 0.8,
        opacity: 0.85,
      },
    },
    { selector: "edge[?isMutual]", style: { "source-arrow-shape": "triangle" } },
    {
      selector: "node.idle",
      style: { "background-fill": "solid", "background-opacity": 0.22, color: "data(fill)" },
    },
    {
      selector: "node.killed, node.probed, node.jumped",
      style: {
        "background-fill": "solid",
        "background-color": "#fff",
        color: "data(fill)",
        "border-width": 2,
        "border-style": "dashed",
        "border-color": "data(fill)",
      },
    },
    { selector: "node.probed", style: { "background-color": themeColor("probed") } },
    { selector: "node.jumped", style: { "background-color": themeColor("jumped") } },
    {
      selector: "node.bound",
      style: { "outline-width": 3, "outline-offset": 3, "outline-color": ink },
    },
    { selector: "node.current", style: { "outline-color": accent } },
    {
      selector: "edge.killing",
      style: {
        width: 2.2,
        opacity: 1,
        "line-color": killer,
        "target-arrow-color": killer,
        "source-arrow-color": killer,
      },
    },
    {
      selector: "node.reached",
      style: {
        "border-color": themeColor("reached"),
        "border-width": 5,
        "border-position": "outside",
      },
    },
    { selector: "edge.editable", style: { width: 2.5 } },
    {
      selector: "edge.new",
      style: { width: 3, opacity: 1, "line-color": accent, "target-arrow-color": accent },
    },
    {
      selector: "edge.pointed",
      style: { width: 3, opacity: 1, "line-color": killer, "target-arrow-color": killer },
    },
    {
      selector: "node.tag",
      style: {
        height: 20,
        "corner-radius": "5",
        "background-fill": "solid",
        "background-color": ink,
        "font-size": 12,
        events: "no",
        "z-index": 3,
      },
    },
    {
      selector: "edge.jump",
      style: {
        width: 3,
        opacity: 1,
        "z-index": 2,
        "z-index-compare": "manual",
        "curve-style": "unbundled-bezier",
        "line-style": "dashed",
        "arrow-scale": 1.2,
        "target-distance-from-node": 6,
      },
    },
  ];
}
