/** With commas between the thousands. `toLocaleString` would take longer to load its data than a short job to end. */
export function formatCount(count: number): string {
  return String(count).replace(/(?<=^-?\d+)(?=(?:\d{3})+(?:\.|$))/g, ',');
}

/** In whole millions of bytes, rounded up. */
export function formatMegabytes(bytes: number): string {
  return `${formatCount(Math.ceil(bytes / 1e6))} MB`;
}
