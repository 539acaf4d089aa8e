// Showdown's side of the benchmark: its generator's teams, and random playouts on its simulator.
"use strict";
const { Battle, Teams } = require("../verify/js/showdown");
const { seededPRNG } = require("../verify/js/chance");
const { PASS, command, legalChoices } = require("../verify/js/choices");

function teams({ format, seed, count }) {
  return Array.from({ length: count }, (_, index) => Teams.generate(format, { seed: seededPRNG(seed, index).getSeed() }));
}

// Only the simulator's own turns are timed: not setting a battle up, nor listing the choices.
function playouts({ format, seed, pairs, seconds }) {
  const prng = seededPRNG(seed, 0);
  const spent = { steps: 0, seconds: 0 };
  for (let game = 0; spent.seconds < seconds; game++) {
    const battle = new Battle({ formatid: format, prng, strictChoices: true });
    pairs[game % pairs.length].forEach((team, side) => battle.setPlayer(`p${side + 1}`, { team: structuredClone(team) }));
    const rosters = battle.sides.map(side => [...side.pokemon]);
    while (!battle.ended && spent.seconds < seconds) {
      const commands = battle.sides.map(side => {
        const code = prng.sample(legalChoices(side, rosters[side.n]));
        return code === PASS ? "" : command(side, rosters[side.n], code);
      });
      const start = performance.now();
      battle.makeChoices(...commands);
      spent.seconds += (performance.now() - start) / 1000;
      spent.steps++;
      battle.sentLogPos = battle.log.length;
    }
  }
  return spent;
}

require("../../client/local/serve.js")(message => ({ teams, playouts })[message.op](message));
