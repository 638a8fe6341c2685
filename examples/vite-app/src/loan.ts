export interface Terms {
  amountBorrowed: number;
  yearlyRate: number;
  termInYears: number;
}

export interface YearEnd {
  remainingBalance: number;
  interestSoFar: number;
}

export class Loan {
  private readonly monthlyRate: number;
  private readonly paymentCount: number;

  constructor(readonly agreedTerms: Terms) {
    this.monthlyRate = agreedTerms.yearlyRate / 12;
    this.paymentCount = agreedTerms.termInYears * 12;
  }

  get monthlyPayment(): number {
    return (this.agreedTerms.amountBorrowed * this.monthlyRate) / (1 - (1 + this.monthlyRate) ** -this.paymentCount);
  }

  scheduleByYear(): YearEnd[] {
    const years: YearEnd[] = [];
    let state: YearEnd = { remainingBalance: this.agreedTerms.amountBorrowed, interestSoFar: 0 };
    for (let month = 1; month <= this.paymentCount; month++) {
      state = this.afterOneMonth(state);
      if (month % 12 === 0) years.push(state);
    }
    return years;
  }

  /** Nothing calls this, so it is not in the output. */
  describeTerms(): string {
    return `${this.agreedTerms.amountBorrowed} over ${this.agreedTerms.termInYears} years, repaid monthly`;
  }

  private afterOneMonth({ remainingBalance, interestSoFar }: YearEnd): YearEnd {
    const interest = remainingBalance * this.monthlyRate;
    return {
      remainingBalance: remainingBalance + interest - this.monthlyPayment,
      interestSoFar: interestSoFar + interest,
    };
  }
}
