export interface Line {
  productName: string;
  unitCents: number;
  quantity: number;
}

export class Cart {
  private readonly linesByName = new Map<string, Line>();
  addProduct(productName: string, unitCents: number): void {
    const quantity = (this.linesByName.get(productName)?.quantity ?? 0) + 1;
    this.linesByName.set(productName, { productName, unitCents, quantity });
  }
  get allLines(): Line[] {
    return [...this.linesByName.values()];
  }
}
