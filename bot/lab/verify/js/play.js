// Plays one whole battle on Showdown's simulator and returns its trace. See bot/lab/verify/traces.py for the shape.
"use strict";
const { Battle, Teams, extractChannelMessages, toID } = require("./showdown");
const { ForcedChance, seededPRNG } = require("./chance");
const { PASS, SWITCH, command, legalChoices, randomChoice, scriptedChoice } = require("./choices");
const { snapshot, statsInPlay } = require("./snapshot");
const { drawTeams } = require("./teams");

const [FOR_TEAMS, FOR_CHOICES, FOR_LUCK] = [1, 2, 3];
const SWITCH_PERCENTS = [4, 12, 25];
const OMNISCIENT = -1;

// Left to Showdown, gender would be a draw that the engine does not make.
function settle(set, dex, mechanics, prng) {
  const species = dex.species.get(set.species);
  const gender = !mechanics.has_genders ? "N" : set.gender || species.gender || prng.sample(["M", "F"]);
  return { ...set, gender, teraType: mechanics.has_tera ? set.teraType || species.types[0] : undefined };
}

class Game {
  constructor({ format, mechanics, seed, teams, real_luck: realLuck }) {
    this.mechanics = mechanics;
    this.forced = realLuck ? null : new ForcedChance(seed);
    this.battle = new Battle({ formatid: format, prng: this.forced ?? seededPRNG(seed, FOR_LUCK), strictChoices: true });
    // Battle Factory announces its generator's tier, and the teams here come ready made.
    this.battle.teamGenerator = {};
    this.forced?.settleTies(this.battle);
    const prng = seededPRNG(seed, FOR_TEAMS);
    const given = teams?.map(team => (typeof team === "string" ? Teams.unpack(team) : team));
    this.teams = (given ?? drawTeams(format, mechanics, prng)).map(team => team.map(set => settle(set, this.battle.dex, mechanics, prng)));
    for (const [index, team] of this.teams.entries()) this.battle.setPlayer(`p${index + 1}`, { team: structuredClone(team) });
    this.rosters = this.battle.sides.map(side => [...side.pokemon]);
    // Those that play, in the order that the battle began with. Choices count among these.
    this.lineUps = this.rosters;
    this.picks = null;
    this.prng = seededPRNG(seed, FOR_CHOICES);
    this.switchPercent = this.prng.sample(SWITCH_PERCENTS);
    this.step = 0;
  }

  legal() {
    return this.battle.sides.map(side => legalChoices(side, this.lineUps[side.n], this.mechanics));
  }

  // `scripts` holds each side's choices still to make; a side that has none plays at random.
  advance(scripts) {
    const { sides } = this.battle;
    const choices = this.legal().map((legal, index) => {
      if (legal[0] === PASS) return PASS;
      const text = scripts[index].shift();
      return (text && scriptedChoice(text, sides[index], legal)) ?? randomChoice(legal, this.prng, this.switchPercent);
    });
    const picking = !this.step && this.battle.ruleTable.pickedTeamSize;
    const commands = picking ? this.pick(choices) :
      choices.map((code, index) => (code === PASS ? "" : command(sides[index], this.lineUps[index], code)));
    this.step++;
    this.forced?.beginStep(this.step);
    this.battle.makeChoices(...commands);
    return choices;
  }

  // Each lead gets teammates at random.
  pick(leads) {
    this.picks = this.battle.sides.map(side => {
      const lead = leads[side.n] - SWITCH;
      const others = [...side.pokemon.keys()].filter(index => index !== lead);
      this.prng.shuffle(others);
      return [lead, ...others].slice(0, side.pickedTeamSize());
    });
    this.lineUps = this.picks.map((picks, index) => picks.map(pick => this.rosters[index][pick]));
    return this.picks.map(picks => `team ${picks.map(pick => pick + 1).join("")}`);
  }

  // The protocol since the last call. Showdown takes unsent lines for an endless loop.
  takeLog() {
    const lines = this.battle.log.slice(this.taken ?? 0);
    this.taken = this.battle.sentLogPos = this.battle.log.length;
    return lines.filter(line => line !== "|" && !line.startsWith("|t:|")).join("\n");
  }

  winner() {
    return this.battle.ended ? this.battle.sides.findIndex(side => side.name === this.battle.winner) : null;
  }
}

// A Pokémon that has not changed since the last step is sent as its roster index alone.
function dropRepeats(state, sent) {
  for (const [index, side] of state.sides.entries()) {
    side.team = side.team.map(pokemon => {
      const text = JSON.stringify(pokemon);
      if (sent[index][pokemon.set] === text) return pokemon.set;
      sent[index][pokemon.set] = text;
      return pokemon;
    });
  }
  return state;
}

function noteUse(used, battle, log) {
  for (const line of log) if (line.startsWith("|move|")) used.moves.add(toID(line.split("|")[3]));
  for (const pokemon of battle.sides.flatMap(side => side.active).filter(Boolean)) {
    used.abilities.add(toID(pokemon.set.ability)).add(pokemon.ability);
    used.items.add(toID(pokemon.set.item)).add(pokemon.item);
  }
}

function play(options) {
  const game = new Game(options);
  const { battle } = game;
  const scripts = options.scripts ?? [[], []];
  const used = { moves: new Set(), abilities: new Set(), items: new Set() };
  const sent = [[], []];
  const steps = [];
  for (let choices = null; ; choices = game.advance(scripts)) {
    const channels = extractChannelMessages(game.takeLog(), [OMNISCIENT, 1, 2]);
    noteUse(used, battle, channels[OMNISCIENT]);
    steps.push({
      choices,
      state: dropRepeats(snapshot(battle, game.rosters, options.mechanics), sent),
      stats: battle.sides.map(statsInPlay),
      legal: game.legal().map(codes => codes.reduce((mask, code) => mask | (1 << code), 0)),
      winner: game.winner(),
      log: channels[OMNISCIENT],
      views: options.views ? battle.sides.map(side => ({ lines: channels[side.n + 1], request: JSON.stringify(side.activeRequest) })) : [],
    });
    if (battle.ended || game.step === options.max_steps) break;
  }
  return { teams: game.teams, picks: game.picks, steps, used: Object.fromEntries(Object.entries(used).map(([kind, ids]) => [kind, [...ids]])) };
}

module.exports = { play };
