// Runs inside the soak's server, to do what Showdown's staff do around a restart.
'use strict';
const fs = require('fs');

// The soak's games are ladder games, and some formats have no ladder of their own.
for (const format of Dex.formats.all()) format.searchShow = true;

const saved = () => Monitor.logPath('battles.jsonl').path;

module.exports = {
  /** No battle starts or moves after this. */
  async freeze() {
    Rooms.global.lockdown = true;
    await Rooms.global.saveBattles();
    return { battles: fs.readFileSync(saved(), 'utf8'), lastBattle: Rooms.global.lastBattle };
  },
  async restore({ battles, lastBattle }) {
    Rooms.global.lastBattle = lastBattle;
    fs.writeFileSync(saved(), battles);
    await Rooms.global.loadBattles();
    return true;
  },
};
