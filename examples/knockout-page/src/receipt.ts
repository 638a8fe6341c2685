import { formatPrice, type Line } from './line.js';

/** Knockout never sees this class, so its members are renamed. */
class Receipt {
  private readonly printedRows: string[] = [];

  appendLine(line: Line): void {
    this.printedRows.push(`${line.quantityOrdered()} × ${line.productName}: ${formatPrice([line])}`);
  }

  tearOff(): string {
    return [...this.printedRows, 'Thank you!'].join('\n');
  }
}

export function printReceipt(lines: Line[]): string {
  const receipt = new Receipt();
  for (const line of lines) receipt.appendLine(line);
  return receipt.tearOff();
}
