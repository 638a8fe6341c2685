// A command that starts a web service on loopback, calls it and stops.
import { Command, Option } from 'commander';
import express from 'express';
import type { AddressInfo } from 'node:net';

const REQUESTS = [
  ['/users/first?sortBy=age', 'application/json', '{"firstName":"A"}'],
  ['/users/second', 'application/x-www-form-urlencoded', 'firstName[key]=1'],
  ['/missing', 'text/plain', ''],
];

function selfTest(options: { dryRun?: boolean; maxItems: number; logLevel: string }): void {
  console.log(options.dryRun, options.maxItems, options.logLevel);
  const app = express().use(express.json(), express.urlencoded({ extended: true }));
  app.post('/users/:userName', (request, response) => {
    response
      .cookie('seen', 'yes', { httpOnly: true })
      .json({ who: request.params.userName, sort: request.query.sortBy, first: request.body.firstName });
  });
  const server = app.listen(0, '127.0.0.1', async () => {
    for (const [route, type, body] of REQUESTS) {
      const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}${route}`, {
        method: 'POST',
        headers: { 'content-type': type },
        body,
      });
      console.log(
        response.status,
        response.headers.get('etag'),
        response.headers.get('set-cookie'),
        await response.text(),
      );
    }
    server.close().closeAllConnections();
  });
}

const program = new Command('service').version('1.0.0');
program
  .command('self-test')
  .option('--dry-run')
  .option('-n, --max-items <count>', 'limit', Number, 2)
  .addOption(new Option('--log-level <level>').choices(['quiet', 'loud']).default('quiet'))
  .action(selfTest);
program.parse(['self-test', '--dry-run', '-n', '5'], { from: 'user' });
