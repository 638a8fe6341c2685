// A serverless function that validates orders.
import { Hono } from 'hono';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import * as z from 'zod';

const Order = z.object({
  email: z.email(),
  items: z.array(z.object({ sku: z.string().min(2), count: z.number().int().positive() })).min(1),
});
const orders: z.infer<typeof Order>[] = [];

const app = new Hono().use(cors());
app.post('/orders', async (context) => {
  const parsed = Order.safeParse(await context.req.json());
  return parsed.success
    ? context.json({ id: orders.push(parsed.data) }, 201)
    : context.json(z.treeifyError(parsed.error), 400);
});
app.get('/orders/:id{[0-9]+}', (context) => {
  const order = orders[Number(context.req.param('id')) - 1];
  if (!order) throw new HTTPException(404, { message: 'no such order' });
  return context.json(order);
});

const post = (body: unknown) => ({ method: 'POST', body: JSON.stringify(body) });
const calls: [string, RequestInit?][] = [
  ['/orders', post({ email: 'a@example.com', items: [{ sku: 'ab', count: 2 }] })],
  ['/orders', post({ items: [{ sku: 'a' }] })],
  ['/orders/1'],
  ['/orders/2'],
];
for (const [route, init] of calls) {
  const response = await app.request(route, init);
  console.log(response.status, response.headers.get('access-control-allow-origin'), await response.text());
}
