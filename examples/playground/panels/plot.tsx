import {
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
  type ChartDataset,
} from "chart.js";
import { useEffect, useRef } from "preact/hooks";
import type { Delays, Series } from "../worker/delays.js";
import { themeColor } from "./colors.js";

Chart.register(
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Tooltip,
);

export function Plot({ delays }: Readonly<{ delays: Delays }>) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const { compiled, naive } = delays;
    const grid = { color: themeColor("line") };
    const chart = new Chart(canvas.current!, {
      type: "line",
      data: {
        datasets: [
          datasetOf("fo2ts", compiled, themeColor("accent")),
          datasetOf("naive nested loop", naive, themeColor("naive")),
        ],
      },
      options: {
        animation: false,
        maintainAspectRatio: false,
        locale: "en",
        interaction: { mode: "nearest", intersect: false },
        plugins: { legend: { align: "end", labels: { boxHeight: 2, boxWidth: 22 } } },
        scales: {
          x: {
            type: "linear",
            grid,
            bounds: "data",
            ticks: { precision: 0 },
            title: { display: true, text: "answer" },
          },
          y: {
            type: "logarithmic",
            grid,
            min: 0.8,
            suggestedMax: 500,
            title: { display: true, text: "steps since the answer before" },
            afterBuildTicks: (axis) =>
              void (axis.ticks = axis.ticks.filter(({ value }) => /^[13]0*$/.test(String(value)))),
            ticks: { callback: (value) => value.toLocaleString("en") },
          },
        },
      },
    });
    return () => chart.destroy();
  }, [delays]);
  return (
    <div class="plot">
      <canvas
        ref={canvas}
        role="img"
        aria-label="Steps between answers, for fo2ts and for a naive nested loop"
      />
    </div>
  );
}

function datasetOf(
  label: string,
  { gaps }: Series,
  color: string,
): ChartDataset<"line", { x: number; y: number }[]> {
  return {
    label,
    // A logarithmic scale has no place for a gap of no steps, as after a last answer.
    data: gaps.map((steps, at) => ({ x: at + 1, y: steps })).filter(({ y }) => y > 0),
    borderColor: color,
    backgroundColor: color,
    borderWidth: 2,
    pointRadius: gaps.length <= 60 ? 3 : 0,
  };
}
