import { prepare } from "./seats.fo";

const seats = Array.from({ length: 100_000 }, (_, at) => at + 1);
const index = prepare({
  Next: seats.slice(1).map((seat) => ({ left: seat - 1, right: seat })),
  Taken: seats.filter((seat) => seat % 10 === 0),
});

const position = document.querySelector<HTMLInputElement>("#position")!;

function showPage(): void {
  const start = Math.min(
    Math.max(0, Math.floor(position.valueAsNumber) || 0),
    Number(index.count()),
  );
  const items = Array.from(index.slice(start, start + 5), ([a, b]) =>
    Object.assign(document.createElement("li"), { textContent: `${a} and ${b}` }),
  );
  document.querySelector("#answers")!.replaceChildren(...items);
}

document.querySelector("#total")!.textContent = index.count().toLocaleString("en");
position.addEventListener("input", showPage);
showPage();
