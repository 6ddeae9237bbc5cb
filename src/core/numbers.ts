/** With commas between the thousands, whatever the machine's locale. */
export function formatCount(count: number): string {
  return count.toLocaleString('en');
}
