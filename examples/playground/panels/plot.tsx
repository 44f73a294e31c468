import type { Delays } from "../worker/delays.js";
import { LineChart } from "./chart.js";
import { themeColor } from "./colors.js";

/** The scale reaches at least this far, so that gaps of a few steps do not look long. */
const LEAST_TOP = 40;

/** Past this, the smaller of the two would vanish on a linear scale. */
const LINEAR_UP_TO = 2000;

/** Each gap in turn, for the module and the nested loop, side by side on one scale. */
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
  const grid = { color: themeColor("line") };
  const steps = { grid, title: { display: true, text: "steps since the answer before" } };
  const decades = Array.from({ length: Math.ceil(Math.log10(top)) + 1 }, (_, power) => ({
    value: 10 ** power,
  }));
  return (
    <LineChart
      label={`${title}: steps between answers`}
      inputs={[gaps, top]}
      draw={() => ({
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
        options: {
          plugins: {
            legend: { display: false },
            title: { display: true, text: title, color, font: { size: 14 } },
          },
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
      })}
    />
  );
}
