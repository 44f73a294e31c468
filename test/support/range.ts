export const range = (n: number): number[] => Array.from({ length: n }, (_, at) => at);
