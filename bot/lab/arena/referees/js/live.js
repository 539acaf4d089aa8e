// A server plugin for live.py. It fixes the sides, teams and luck of the next battle, and times both players
// from the server's end, so that every kind of player is measured in the same way.
"use strict";

const LEAVE_MS = 3000;
// For a challenge to become a game, however little time a decision is given.
const START_MS = 60000;
let game = null;

async function until(condition, milliseconds) {
  const deadline = performance.now() + milliseconds;
  while (!condition() && performance.now() < deadline) await new Promise(resolve => setTimeout(resolve, 5));
  return Boolean(condition());
}

class Watch {
  constructor(onSilence, patience) {
    this.usage = { decisions: 0, think_seconds: 0, longest_seconds: 0, invalid_choices: 0 };
    this.onSilence = onSilence;
    this.patience = patience;
  }

  heard(line) {
    if (line.startsWith("|request|")) {
      this.stop();
      if (JSON.parse(line.slice("|request|".length)).wait) return;
      this.asked = performance.now();
      this.timer = setTimeout(this.onSilence, this.patience);
    } else if (line.startsWith("|error|[Invalid choice]")) {
      this.usage.invalid_choices++;
    }
  }

  chose() {
    if (!this.asked) return;
    const seconds = (performance.now() - this.asked) / 1000;
    this.asked = null;
    this.usage.decisions++;
    this.usage.think_seconds += seconds;
    this.usage.longest_seconds = Math.max(this.usage.longest_seconds, seconds);
  }

  stop() {
    clearTimeout(this.timer);
  }
}

function follow(room, { patience }, finish) {
  const { battle } = room;
  const silence = player => () => {
    // The one that has chosen is only waiting for the other.
    if (!player.request.isWait) battle.forfeitPlayer(player, " lost due to inactivity.");
  };
  const watches = battle.players.map(player => new Watch(silence(player), patience));
  const { receive, choose } = battle;
  battle.choose = (user, data) => {
    watches[battle.playerTable[user.id]?.num - 1]?.chose();
    return choose.call(battle, user, data);
  };
  battle.receive = lines => {
    if (lines[0] === "sideupdate") watches[lines[1] === "p1" ? 0 : 1].heard(lines[2]);
    if (lines[0] === "error") finish({ thrown: lines.slice(1).join("\n") });
    receive.call(battle, lines);
    if (lines[0] !== "end") return;
    for (const watch of watches) watch.stop();
    const end = JSON.parse(lines[1]);
    const log = room.getLog().split("\n").filter(Boolean);
    const timedOut = log.some(line => line.startsWith("|-message|") && line.endsWith(" lost due to inactivity."));
    const winner = [end.p1, end.p2].indexOf(end.winner);
    const ending = timedOut ? "timer" : battle.endType === "forfeit" ? "forfeit" : "normal";
    const teams = [end.p1team, end.p2team];
    finish({
      outcome: { winner: winner < 0 ? null : winner, ending, turns: end.turns, left: end.score, log, teams },
      usage: watches.map(watch => watch.usage),
    });
  };
}

// The server has no option for a team's seed, so it is added to the line that seats the player in the simulator.
// A player who brings a team is not affected.
const { addPlayer } = Rooms.RoomBattle.prototype;
Rooms.RoomBattle.prototype.addPlayer = function (...args) {
  const { stream } = this;
  const { write } = stream;
  const seed = JSON.stringify(game.plan.teamSeeds[this.playerCount]);
  stream.write = line => write.call(stream, line.replace(/^>player p\d \{/, start => `${start}"seed":${seed},`));
  try {
    return addPlayer.apply(this, args);
  } finally {
    stream.write = write;
  }
};

const { createBattle } = Rooms;
Rooms.createBattle = options => {
  if (!game || game.room) return null;
  const { plan } = game;
  const players = plan.names.map(name => options.players.find(player => player.user.id === toID(name)));
  if (players.includes(undefined)) return null;
  game.room = createBattle.call(Rooms, { ...options, players, seed: plan.seed });
  follow(game.room, plan, game.finish);
  if (plan.timer) game.room.battle.timer.start();
  return game.room;
};

module.exports = {
  isOnline: name => Boolean(Users.getExact(name)?.connected),

  async arrange(plan) {
    const last = game?.room;
    if (last) {
      // A player that is still leaving may pass over a challenge. Left alone, the room would hold memory.
      await until(() => !last.userCount, LEAVE_MS);
      last.destroy();
    }
    game = { plan };
    game.finished = new Promise(resolve => (game.finish = resolve));
  },

  // Null when the game never began.
  async outcome() {
    return (await until(() => game.room, Math.max(START_MS, game.plan.patience))) ? game.finished : null;
  },
};
