import {
  Chart,
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Title,
  Tooltip,
} from "chart.js";
import { useEffect, useRef } from "preact/hooks";
import type { Delays } from "../worker/delays.js";
import { themeColor } from "./colors.js";

Chart.register(
  Filler,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Title,
  Tooltip,
);

/** The scale reaches at least this far, so that it holds still while the slider moves. */
const LEAST_TOP = 250;

/** Past this, the smaller of the two would vanish on a linear scale. */
const LINEAR_UP_TO = 2000;

/** The two side by side, on one scale. */
export function Plots({ delays: { compiled, naive } }: Readonly<{ delays: Delays }>) {
  const top = Math.max(LEAST_TOP, ...compiled.gaps, ...naive.gaps);
  return (
    <div class="plots">
      <Plot title="fo2ts" gaps={compiled.gaps} color={themeColor("accent")} top={top} />
      <Plot title="Naive nested loop" gaps={naive.gaps} color={themeColor("naive")} top={top} />
    </div>
  );
}

type Props = Readonly<{ title: string; gaps: readonly number[]; color: string; top: number }>;

function Plot({ title, gaps, color, top }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const grid = { color: themeColor("line") };
    const steps = { grid, title: { display: true, text: "steps since the answer before" } };
    const decades = Array.from({ length: Math.ceil(Math.log10(top)) + 1 }, (_, power) => ({
      value: 10 ** power,
    }));
    const chart = new Chart(canvas.current!, {
      type: "line",
      data: {
        datasets: [
          {
            label: "steps",
            data: gaps.map((y, at) => ({ x: at + 1, y })),
            borderColor: color,
            backgroundColor: `${color}33`,
            borderWidth: 2,
            borderJoinStyle: "round",
            fill: "start",
            pointRadius: gaps.length <= 60 ? 3 : 0,
          },
        ],
      },
      options: {
        animation: false,
        maintainAspectRatio: false,
        locale: "en",
        interaction: { mode: "nearest", intersect: false },
        plugins: { title: { display: true, text: title, color, font: { size: 14 } } },
        scales: {
          x: {
            type: "linear",
            grid,
            min: 0,
            ticks: { precision: 0, maxTicksLimit: 7 },
            title: { display: true, text: "answer" },
          },
          y:
            top <= LINEAR_UP_TO
              ? { ...steps, type: "linear", min: 0, suggestedMax: top }
              : {
                  ...steps,
                  type: "logarithmic",
                  min: 0.7,
                  max: decades.at(-1)!.value,
                  afterBuildTicks: (axis) => void (axis.ticks = decades),
                  ticks: { callback: (value) => value.toLocaleString("en") },
                },
        },
      },
    });
    return () => chart.destroy();
  }, [gaps, top]);
  return (
    <div class="plot">
      <canvas ref={canvas} role="img" aria-label={`${title}: steps between answers`} />
    </div>
  );
}
