import { Loan, type Terms } from './loan';

export interface Offer {
  offeredRate: number;
  totalInterest: number;
}

onmessage = ({ data }: MessageEvent<Terms>) => {
  const offers = [0.03, 0.04, 0.05].map((yearlyRate): Offer => {
    const { interestSoFar } = new Loan({ ...data, yearlyRate }).scheduleByYear().at(-1)!;
    return { offeredRate: yearlyRate, totalInterest: Math.round(interestSoFar) };
  });
  postMessage(offers);
};
