type Props = Readonly<{
  label: string;
  value: number | bigint;
  tone?: "compiled" | "naive";
  isLowerBound?: boolean;
}>;

/** A headline number. */
export function Figure({ label, value, tone, isLowerBound }: Props) {
  return (
    <div class={tone}>
      <dt>{label}</dt>
      <dd>
        {isLowerBound && "≥ "}
        {value.toLocaleString("en")}
      </dd>
    </div>
  );
}
