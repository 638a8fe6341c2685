import { Ledger } from './ledger.js';

const ledger = new Ledger()
  .postEntry({ account: 'rent', amountInCents: -90_000 })
  .postEntry({ account: 'rent', amountInCents: 25_000 });

// JSON.stringify reads this key, so it keeps its name. The ledger's members do not.
console.log(JSON.stringify({ rentBalance: ledger.balanceOf('rent') / 100 }));
