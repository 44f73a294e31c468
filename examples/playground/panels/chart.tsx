import {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Title,
  Tooltip,
  type ChartDataset,
  type ChartOptions,
} from "chart.js";
import { useEffect, useRef } from "preact/hooks";

Chart.register(
  Filler,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  LogarithmicScale,
  PointElement,
  Title,
  Tooltip,
);

type Props = Readonly<{
  /** What a screen reader says in place of the picture. */
  label: string;
  draw(): Readonly<{ datasets: ChartDataset<"line">[]; options: ChartOptions<"line"> }>;
  /** It is drawn again when one of these changes. */
  inputs: readonly unknown[];
}>;

export function LineChart({ label, draw, inputs }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const { datasets, options } = draw();
    const chart = new Chart(canvas.current!, {
      type: "line",
      data: { datasets },
      options: {
        animation: false,
        maintainAspectRatio: false,
        locale: "en",
        interaction: { mode: "nearest", intersect: false },
        ...options,
      },
    });
    return () => chart.destroy();
  }, inputs);
  return (
    <div class="plot">
      <canvas ref={canvas} role="img" aria-label={label} />
    </div>
  );
}
