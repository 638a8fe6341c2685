import ko from 'knockout';

export class Line {
  readonly quantityOrdered = ko.observable(0);

  constructor(
    readonly productName: string,
    private readonly unitCents: number,
  ) {}

  addOne(): void {
    this.quantityOrdered(this.quantityOrdered() + 1);
  }

  costInCents(): number {
    return this.unitCents * this.quantityOrdered();
  }
}

export function formatPrice(lines: Line[]): string {
  return `$${(lines.reduce((sum, line) => sum + line.costInCents(), 0) / 100).toFixed(2)}`;
}
