import { Loan } from './loan';
import type { Offer } from './offers.worker';

const element = (id: string) => document.getElementById(id) as HTMLInputElement;
const [amount, years] = [element('amount'), element('years')];

const currentLoan = () =>
  new Loan({ amountBorrowed: amount.valueAsNumber, yearlyRate: 0.04, termInYears: years.valueAsNumber });

function showPayment(): void {
  element('payment').value = `${currentLoan().monthlyPayment.toFixed(2)} a month`;
}

for (const input of [amount, years]) input.addEventListener('input', showPayment);

element('draw').addEventListener('click', async () => {
  const { drawBalance } = await import('./chart');
  drawBalance(currentLoan(), element('chart'));
});

element('compare').addEventListener('click', () => {
  const worker = new Worker(new URL('./offers.worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Offer[]>) => {
    const lines = data.map(({ offeredRate, totalInterest }) => `${offeredRate * 100}%: ${totalInterest} in interest`);
    element('offers').textContent = lines.join('\n');
    worker.terminate();
  };
  worker.postMessage(currentLoan().agreedTerms);
});

// The page's inline handler calls this, so it keeps its name.
Object.assign(window, {
  calculator: {
    resetInputs(): void {
      for (const input of [amount, years]) input.value = input.defaultValue;
      showPayment();
    },
  },
});

showPayment();
