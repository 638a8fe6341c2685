import './chart.css';
import type { Loan } from './loan';

export function drawBalance(loan: Loan, holder: HTMLElement): void {
  const bars = loan.scheduleByYear().map(({ remainingBalance, interestSoFar }) => {
    const bar = document.createElement('span');
    bar.style.height = `${Math.round((100 * remainingBalance) / loan.agreedTerms.amountBorrowed)}px`;
    bar.title = `${Math.round(interestSoFar)} paid in interest`;
    return bar;
  });
  holder.replaceChildren(...bars);
}
