// One battle at a time for simulator.py. {start: DEAL} or {choices: [P1, P2]} gives the lines that each player
// would get from a server, and the outcome once there is one.
"use strict";
const path = require("path");
const deal = require("./deal.js");

const sim = require(path.resolve(process.argv[2], "dist/sim"));
const { extractChannelMessages } = require(path.resolve(process.argv[2], "dist/sim/battle"));
const SPECTATOR = 0;
let battle, lines, log;

function send(type, data) {
  if (type === "update") {
    const channels = extractChannelMessages(data.join("\n"), [SPECTATOR, 1, 2]);
    log.push(...channels[SPECTATOR]);
    for (const side of [0, 1]) lines[side].push(...channels[side + 1]);
  } else if (type === "sideupdate") {
    const [player, ...rest] = data.split("\n");
    lines[player === "p1" ? 0 : 1].push(...rest);
  }
}

function start(plan) {
  battle?.destroy();
  log = [];
  battle = new sim.Battle({ formatid: plan.format, seed: plan.seed, send });
  for (const [side, team] of deal(sim, plan).entries()) battle.setPlayer(`p${side + 1}`, { name: plan.names[side], ...team });
}

function outcome() {
  const winner = battle.sides.findIndex(side => side.name === battle.winner);
  const left = battle.sides.map(side => side.pokemonLeft);
  const teams = battle.sides.map(side => side.team);
  return { winner: winner < 0 ? null : winner, ending: "normal", turns: battle.turn, left, log, teams };
}

require("../../../../client/local/serve.js")(message => {
  lines = [[], []];
  if (message.start) start(message.start);
  for (const [side, choice] of (message.choices ?? []).entries()) if (choice) battle.choose(`p${side + 1}`, choice);
  battle.sendUpdates();
  return { lines, outcome: battle.ended ? outcome() : null };
});
