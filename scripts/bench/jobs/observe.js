// Runs a bundle. A program prints what it has to say, and a library is handed to its consumer.
import { pathToFileURL } from 'node:url';

const { consumer, file } = JSON.parse(process.argv[2]);
if (consumer) {
  // The consumer comes first, since it may set up DOM globals.
  const { default: use } = await import(pathToFileURL(consumer));
  const library = await import(pathToFileURL(file));
  // Some checks provoke errors that a library reports outside of any call.
  for (const event of ['uncaughtException', 'unhandledRejection']) process.on(event, () => {});
  const result = await use(library).catch((error) => ({ threw: String(error) }));
  process.send({ result }, () => process.exit());
} else {
  await import(pathToFileURL(file));
}
