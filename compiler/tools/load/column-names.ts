/** Words that headers are made of, and that data seldom is. */
const words = new Set(
  `id ids key index no nr num number code name label type kind value count total rank score rating
  weight cost price amount quantity qty size length distance time timestamp date day month year age
  from to source target src dst dest destination start end head tail left right first second
  parent child node nodes vertex edge user person people agent member group item product customer order
  movie film student course follower followee zip col column field row`.split(/\s+/),
);

/** Whether a cell reads as a column's name: `user_id`, `FromNodeId`, `node1`, `x`, `V1`. */
export function isColumnName(cell: string): boolean {
  if (/^(?:[a-z]\d?|V\d+)$/.test(cell)) return true;
  const parts = cell.match(/\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})/gu) ?? [];
  return !/\d\d/.test(cell) && parts.some((part) => words.has(part.toLowerCase()));
}
