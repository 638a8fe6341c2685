export interface Card {
  cardTitle: string;
  isFinished: boolean;
}

export class Board {
  openCards: Card[] = [{ cardTitle: 'first', isFinished: false }];
  addCard(cardTitle: string): void {
    this.openCards.push({ cardTitle, isFinished: false });
  }
  get finishedCount(): number {
    return this.openCards.filter((card) => card.isFinished).length;
  }
}
