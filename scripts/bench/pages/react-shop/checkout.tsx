import { useEffect, useState } from 'react';
import type { Cart } from './cart';

export default function Checkout({ shoppingCart }: { shoppingCart: Cart }) {
  const [total, setTotal] = useState(0);
  useEffect(() => {
    const worker = new Worker(new URL('./total.worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }) => setTotal(data.totalCents);
    worker.postMessage(shoppingCart.allLines);
    return () => worker.terminate();
  }, [shoppingCart]);
  return (
    <p style={{ fontWeight: 700 }}>
      {shoppingCart.allLines.map((line) => `${line.quantity} ${line.productName}`).join()} cost {total}
    </p>
  );
}
