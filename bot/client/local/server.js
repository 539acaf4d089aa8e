// Runs Showdown's server for server.py: node --preserve-symlinks server.js SHOWDOWN FOLDER CONFIG [PLUGIN...]
//
// The server writes inside its own folder, so it gets a private one that links to the installed code.
// Stdout carries only JSON lines. A plugin exports the functions that LocalServer.call reaches.
'use strict';
const fs = require('fs');
const http = require('http');
const path = require('path');
const serve = require('./serve.js');

const [showdown, folder, config, ...plugins] = process.argv.slice(2);
process.argv.length = 2; // Showdown looks there for a port and for flags.
console.log = console.info = console.error;

process.on('exit', () => {
  process.chdir(path.dirname(folder));
  fs.rmSync(folder, { recursive: true, force: true });
});
process.on('SIGTERM', () => process.exit(0));
// The end of stdin stops the server, unless a forked child of a killed parent still holds the pipe.
const parent = process.ppid;
setInterval(() => process.ppid === parent || process.exit(0), 1000);
process.stdin.on('end', () => process.exit(0));

process.chdir(folder);
for (const name of ['logs', 'config/ladders', 'config/chat-plugins']) fs.mkdirSync(name, { recursive: true });
for (const name of ['dist', 'data', 'server']) fs.symlinkSync(path.join(showdown, name), name, 'junction');
fs.symlinkSync(path.dirname(showdown), 'node_modules', 'junction');
fs.writeFileSync('config/config.js', `module.exports = ${config};\n`);
// Without this range, each connection causes a reverse DNS look-up.
fs.writeFileSync('config/hosts.csv', 'RANGE,127.0.0.0,127.255.255.255,localhost/res\n');

// Showdown tells nobody which port it got, and carries on when it got none.
const listening = new Promise((resolve) => {
  const createServer = http.createServer;
  http.createServer = (...args) => {
    http.createServer = createServer;
    const server = createServer(...args);
    server.once('listening', () => resolve({ port: server.address().port }));
    server.once('error', (error) => resolve({ refused: error.code ?? error.message }));
    return server;
  };
});

require(path.join(folder, 'dist/server/index.js')).readyPromise.then(async () => {
  // Nobody can register here, and only confirmed users may chat or send private messages.
  const { forceRename } = Users.User.prototype;
  Users.User.prototype.forceRename = function (...args) {
    const renamed = forceRename.apply(this, args);
    this.autoconfirmed = this.id;
    return renamed;
  };
  // The list of formats loads the data of every mod, which would hold up the first connection for seconds, only
  // to hint to a teambuilder which formats are at level 50. It is made once, so make it now without the hint.
  Dex.formats.getRuleTable = () => ({});
  void Rooms.global.formatListText;
  delete Dex.formats.getRuleTable;
  const started = await listening;
  const handlers = Object.assign({}, ...plugins.map((plugin) => require(plugin)));
  process.stdout.write(JSON.stringify(started) + '\n');
  await serve(({ name, args }) => handlers[name](...args));
});
