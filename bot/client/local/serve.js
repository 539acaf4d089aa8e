// The Node end of bridge.py: serve(handler) answers each JSON line on stdin with one on stdout.
'use strict';
const readline = require('readline');

module.exports = async function serve(handler) {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    let reply;
    try {
      reply = (await handler(JSON.parse(line))) ?? null;
    } catch (error) {
      reply = { thrown: String(error?.stack ?? error) };
    }
    process.stdout.write(JSON.stringify(reply) + '\n');
  }
  process.exit(0);
};
