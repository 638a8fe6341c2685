import ko from 'knockout';
import { formatPrice, Line } from './line.js';

/** No code calls `checkOut` or reads `totalLabel`: only index.html does. */
class Basket {
  readonly basketLines = [new Line('Tea', 350), new Line('Scone', 275)];
  readonly totalLabel = ko.pureComputed(() => formatPrice(this.basketLines));
  readonly hasItems = ko.pureComputed(() => this.orderedLines().length > 0);
  readonly receiptText = ko.observable('');

  async checkOut(): Promise<void> {
    const { printReceipt } = await import('./receipt.js');
    this.receiptText(printReceipt(this.orderedLines()));
  }

  private orderedLines(): Line[] {
    return this.basketLines.filter((line) => line.quantityOrdered() > 0);
  }
}

ko.applyBindings(new Basket());
