import cytoscape, { type Core, type ElementDefinition } from "cytoscape";
import fcose, { type FcoseLayoutOptions } from "cytoscape-fcose";
import { useEffect, useRef } from "preact/hooks";
import type { Frame, Trace } from "../worker/frame.js";
import { kindsOf, paletteOf, STROKES, themeColor } from "./colors.js";
import { graphStyle } from "./graph-style.js";

cytoscape.use(fcose);

const PADDING = 50;
const LONGEST_LABEL = 14;

export function Graph({ trace, frame }: Readonly<{ trace: Trace; frame: Frame | undefined }>) {
  const container = useRef<HTMLDivElement>(null);
  const graph = useRef<Core | undefined>(undefined);
  const palette = paletteOf(trace.elements.slice(0, trace.drawn));
  const relations = [...new Set(trace.edges.map(({ relation }) => relation))];
  const strokes = new Map(
    relations.map((relation, at) => [relation, STROKES[at % STROKES.length]!]),
  );

  useEffect(() => {
    const cy = (graph.current = cytoscape({
      container: container.current,
      elements: [...nodesOf(trace, palette), ...edgesOf(trace, strokes)],
      style: graphStyle(),
      maxZoom: 1.5,
      autounselectify: true,
      boxSelectionEnabled: false,
    }));
    layOut(cy);
    const observer = new ResizeObserver(() => cy.resize().fit(cy.nodes().not(".tag"), PADDING));
    observer.observe(container.current!);
    return () => {
      observer.disconnect();
      cy.destroy();
    };
  }, [trace]);

  useEffect(() => {
    const cy = graph.current!;
    const draw = (): void => void cy.batch(() => show(cy, frame));
    draw();
    cy.on("drag", draw);
    return () => void cy.off("drag", draw);
  }, [trace, frame]);

  return (
    <div class="graph">
      <div class="canvas" ref={container} role="img" aria-label="The data as a graph" />
      <ul class="legend">
        {[...palette].map(([kind, background]) => (
          <li>
            <i style={{ background }} /> {kind}
          </li>
        ))}
        {[...strokes].map(([relation, background]) => (
          <li>
            <i class="stroke" style={{ background }} /> {relation}
          </li>
        ))}
        {!trace.isWhole && <li>Only a part of the data is drawn.</li>}
      </ul>
    </div>
  );
}

const widthFor = (label: string, least: number): number => Math.max(least, 14 + 8 * label.length);

function nodesOf(
  { elements, drawn }: Trace,
  palette: ReadonlyMap<string, string>,
): ElementDefinition[] {
  return elements.slice(0, drawn).map((element, at) => {
    const label =
      element.label.length > LONGEST_LABEL
        ? `${element.label.slice(0, LONGEST_LABEL - 1)}…`
        : element.label;
    const fills = kindsOf(element).map((kind) => palette.get(kind)!);
    const stripes = fills.flatMap((fill) => [fill, fill]).join(" ");
    const stops = fills
      .flatMap((_, at) => [at, at + 1].map((edge) => `${(100 * edge) / fills.length}%`))
      .join(" ");
    return {
      data: { id: String(at), label, width: widthFor(label, 30), fill: fills[0], stripes, stops },
    };
  });
}

/** An edge and its reverse are drawn as one. */
function edgesOf({ edges }: Trace, strokes: ReadonlyMap<string, string>): ElementDefinition[] {
  const keys = new Set(edges.map(({ relation, from, to }) => `${from} ${to} ${relation}`));
  return edges.flatMap(({ relation, from, to }) => {
    const isMutual = keys.has(`${to} ${from} ${relation}`);
    const data = {
      source: String(from),
      target: String(to),
      stroke: strokes.get(relation),
      isMutual,
    };
    return isMutual && from > to ? [] : [{ data }];
  });
}

/** A force layout, turned and stretched to fill the picture. */
function layOut(cy: Core): void {
  const nodes = cy.nodes();
  const options = {
    name: "fcose" as const,
    animate: false,
    idealEdgeLength: 48,
    nodeRepulsion: 9000,
  };
  cy.layout(options satisfies FcoseLayoutOptions).run();
  const box = nodes.boundingBox();
  if (box.w > box.h !== cy.width() > cy.height())
    nodes.positions((node) => ({ x: node.position("y"), y: node.position("x") }));
  const { w, h } = nodes.boundingBox();
  const stretch = Math.max(1, Math.min(2, cy.width() / cy.height() / (w / h)));
  nodes.positions((node) => ({ x: node.position("x") * stretch, y: node.position("y") }));
}

function show(cy: Core, frame: Frame | undefined): void {
  cy.remove(".tag, .jump");
  // Not `classes`, which would make the elements share one set.
  cy.elements().removeClass("idle alive killed probed jumped current bound killing");
  if (frame === undefined) return;
  const node = (element: number) => cy.getElementById(String(element));
  const { bindings, strip, variable } = frame;
  const cells = strip?.cells ?? [];
  if (strip) cy.nodes().addClass("idle");
  for (const { element, state } of cells) node(element).removeClass("idle").addClass(state);

  const prefix = cy.collection();
  for (const { element, variable: name } of bindings) {
    node(element)
      .removeClass("idle")
      .addClass(name === variable ? "bound current" : "bound");
    if (name !== variable) prefix.merge(node(element));
  }
  prefix.edgesWith(".killed, .probed, .jumped").addClass("killing");

  cy.nodes(".bound").forEach((bound) => {
    const label = bindings
      .filter(({ element }) => String(element) === bound.id())
      .map((each) => each.variable)
      .join(", ");
    const { x, y } = bound.position();
    cy.add({
      data: { ...bound.data(), id: `tag ${bound.id()}`, label, width: widthFor(label, 20) },
      position: { x, y: y - 34 },
      classes: "tag",
    });
  });

  // From the candidate before the killed ones, or the first of them, to where the loop landed.
  const first = cells.findIndex(({ state }) => state === "probed" || state === "jumped");
  const ends = [cells[Math.max(0, first - 1)], cells.find(({ state }) => state === "current")];
  const [source, target] = ends.map((cell) => (cell ? node(cell.element).id() : undefined));
  if (first >= 0 && source && target)
    cy.add({ data: { source, target, stroke: themeColor("accent") }, classes: "jump" });
}
