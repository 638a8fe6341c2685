// The library is a script of its own, which defines this global.
/* global greeter */

console.log(new greeter.Greeter({ salutation: 'Welcome', exclamations: 2 }).greetByName('Ada'));
