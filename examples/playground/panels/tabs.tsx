type Props = Readonly<{
  label: string;
  titles: readonly string[];
  chosen: number;
  onChoose(at: number): void;
}>;

const MOVES: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
};

export function Tabs({ label, titles, chosen, onChoose }: Props) {
  function move(event: KeyboardEvent): void {
    const by = MOVES[event.key];
    if (by === undefined) return;
    event.preventDefault();
    const next = (chosen + by + titles.length) % titles.length;
    onChoose(next);
    ((event.currentTarget as HTMLElement).children[next] as HTMLElement).focus();
  }
  return (
    <div role="tablist" aria-label={label} onKeyDown={move}>
      {titles.map((title, at) => (
        <button
          role="tab"
          aria-selected={at === chosen}
          tabIndex={at === chosen ? 0 : -1}
          onClick={() => onChoose(at)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}
