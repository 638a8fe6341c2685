import { formatPrice, type Line } from './line.js';

export function printReceipt(lines: Line[]): string {
  const rows = lines.map((line) => `${line.quantityOrdered()} × ${line.productName}: ${formatPrice([line])}`);
  return [...rows, 'Thank you!'].join('\n');
}
