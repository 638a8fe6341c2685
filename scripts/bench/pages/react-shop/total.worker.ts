import type { Line } from './cart';

onmessage = ({ data }: MessageEvent<Line[]>) =>
  postMessage({ totalCents: data.reduce((sum, line) => sum + line.unitCents * line.quantity, 0) });
