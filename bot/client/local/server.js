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

const { ranks, dropsilentafter } = JSON.parse(config);
fs.writeFileSync('config/usergroups.csv', Object.entries(ranks).map((row) => `${row}\n`).join(''));

// Showdown never pings a plain websocket, so a dead link would hold its name for as long as TCP keeps trying.
const PING_FRAME = Buffer.from([0x89, 0]);
function dropWhenSilent(socket) {
  let read = -1;
  let unanswered = 0;
  const timer = setInterval(() => {
    unanswered = socket.bytesRead === read ? unanswered + 1 : 0;
    read = socket.bytesRead;
    if (unanswered >= 4) socket.destroy();
    else if (socket.writable) socket.write(PING_FRAME);
  }, dropsilentafter * 250);
  socket.once('close', () => clearInterval(timer));
}

// Showdown tells nobody which port it got, and carries on when it got none.
const listening = new Promise((resolve) => {
  const createServer = http.createServer;
  http.createServer = (...args) => {
    http.createServer = createServer;
    const server = createServer(...args);
    server.once('listening', () => {
      if (dropsilentafter) server.on('upgrade', (request, socket) => dropWhenSilent(socket));
      resolve({ port: server.address().port });
    });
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
  // The login server signs for any name that nobody has registered, so a ranked name needs more than its word.
  const { validateToken } = Users.User.prototype;
  Users.User.prototype.validateToken = async function (token, name, userid, connection) {
    const type = await validateToken.call(this, token, name, userid, connection);
    if (type !== '1' || !Object.hasOwn(ranks, userid)) return type;
    this.send(`|nametaken|${name}|This name has a rank here, so it must be a registered account.`);
    return null;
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
