export interface Manner {
  salutation: string;
  exclamations: number;
}

export class Greeter {
  private readonly manner: Manner;

  constructor(manner: Partial<Manner> = {}) {
    this.manner = { salutation: 'Hello', exclamations: 0, ...manner };
  }

  greetByName(name: string): string {
    return `${this.manner.salutation}, ${name}${'!'.repeat(this.manner.exclamations)}`;
  }
}
