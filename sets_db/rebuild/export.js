// Answers questions about the Showdown package, one JSON line each, for rebuilding the shipped priors.
// Usage: node export.js SHOWDOWN_DIR
"use strict";
const path = require("path");
const readline = require("readline");
const root = path.resolve(process.argv[2]);
const { Dex, Teams, TeamValidator, toID } = require(path.join(root, "dist/sim"));

// The id that a generated species is filed under: the forme in which it first appears in battle.
function filedAs(species) {
  if (species.name.endsWith("-Gmax")) return toID(species.name.slice(0, -5));
  return species.battleOnly && !species.requiredItem ? toID(species.battleOnly) : species.id;
}

class Sample {
  constructor(format, seed) {
    this.generator = Teams.getGenerator(format, [seed >>> 16, seed & 0xffff, 1, 1]);
    this.pool = Object.keys(this.generator.gen === 1 ? this.generator.randomData : this.generator.randomSets);
    this.sets = new Map(this.pool.map(id => [id, new Map()]));
    this.onTeams = Object.fromEntries(this.pool.map(id => [id, 0]));
    // What the generator knew of the team each time that it made a set.
    this.situations = [];
    this.makeSet = this.generator.randomSet.bind(this.generator);
    this.generator.randomSet = (species, details, isLead, ...rest) => {
      this.situations.push([{ ...details }, Boolean(isLead)]);
      this.onTeams[species.id]++;
      return this.count(species.id, isLead, this.makeSet(species, details, isLead, ...rest));
    };
  }

  count(id, isLead, set) {
    const key = JSON.stringify({
      level: set.level, item: set.item, ability: set.ability, moves: set.moves.slice().sort(),
      teraType: set.teraType, evs: set.evs, ivs: set.ivs, gigantamax: set.gigantamax,
    });
    const counts = this.sets.get(id).get(key) || [0, 0];
    this.sets.get(id).set(key, [counts[0] + 1, counts[1] + (isLead ? 1 : 0)]);
    return set;
  }

  addTeams(count) {
    for (let team = 0; team < count; team++) {
      this.generator.battleHasDitto = false;
      this.generator.getTeam();
    }
  }

  // Draws more sets of one species, in situations met in real teams, until few are seen only once: by
  // Good-Turing, their share estimates the chance that the next set is a new one.
  deepen(id, { least, most, missing }) {
    const species = this.generator.dex.species.get(id);
    const onlyDynamax = this.generator.gen === 8 &&
      this.generator.randomSets[id].sets.every(set => set.role === "Dynamax User");
    for (;;) {
      const counts = [...this.sets.get(id).values()].map(pair => pair[0]);
      const total = counts.reduce((sum, count) => sum + count, 0);
      const rare = counts.filter(count => count === 1).length;
      if (total >= most || (total >= least && rare <= missing * total)) return;
      for (let draw = 0; draw < Math.ceil(least / 4); draw++) {
        const [details, isLead] = this.generator.sample(this.situations);
        if (onlyDynamax && details.dynamaxUser) continue;
        this.count(id, isLead, this.makeSet(species, { ...details }, isLead));
      }
    }
  }

  result() {
    const { generator, pool } = this;
    const [formes, bases] = generator.getPokemonPool("", [], false, pool);
    return pool.map(id => {
      const species = generator.dex.species.get(id);
      const clashes = other => !generator.getPokemonCompatibility(species, [{ speciesId: other }]);
      const neverWith = generator.gen === 1 ? [] : pool.filter(other => other !== id && clashes(other));
      return {
        id: filedAs(species),
        teams: this.onTeams[id],
        draw: bases.filter(base => base === species.baseSpecies).length / formes[species.baseSpecies].length,
        neverWith: neverWith.map(other => filedAs(generator.dex.species.get(other))),
        sets: [...this.sets.get(id)].map(([key, counts]) => [JSON.parse(key), ...counts]),
      };
    });
  }
}

function learnsets(gen) {
  const validator = new TeamValidator(`gen${gen}ou`);
  const { dex, ruleTable } = validator;
  const present = entries => entries.filter(entry => entry.gen <= gen && entry.isNonstandard !== "CAP");
  const known = move => dex.moves.get(move).gen <= gen && !dex.moves.get(move).isNonstandard;
  const result = { learnsets: {}, tiers: {} };
  for (const species of present(dex.species.all())) {
    if (species.isCosmeticForme || ["Custom", "LGPE", "Future"].includes(species.isNonstandard)) continue;
    const moves = [...dex.species.getMovePool(species.id, Boolean(species.isNonstandard))].filter(known);
    const legal = !species.isNonstandard && !species.battleOnly && !ruleTable.isBannedSpecies(species);
    // A move pool includes Gen 2 trade-backs and moves lost in transfer; the validator knows better.
    result.learnsets[species.id] = species.isNonstandard || species.battleOnly ? moves :
      moves.filter(move => !validator.checkCanLearn(dex.moves.get(move), species));
    if (legal) result.tiers[species.id] = species.tier;
  }
  const banned = (kind, entries) => present(entries)
    .filter(entry => entry.isNonstandard || ruleTable.isBanned(`${kind}:${entry.id}`)).map(entry => entry.id);
  const sleeps = move => move.status === "slp" || move.id === "yawn";
  const byClause = move => move.ohko || (ruleTable.has("sleepmovesclause") && sleeps(move));
  result.banned = {
    moves: [...banned("move", dex.moves.all()), ...dex.moves.all().filter(byClause).map(move => move.id)],
    items: banned("item", dex.items.all()),
    abilities: banned("ability", dex.abilities.all()),
  };
  return result;
}

let sample;
const answers = {
  version: () => require(path.join(root, "package.json")).version,
  start: ({ format, seed }) => (sample = new Sample(format, seed)).pool,
  teams: ({ count }) => sample.addTeams(count),
  deepen: ({ species, ...limits }) => sample.deepen(species, limits),
  result: () => sample.result(),
  learnsets: ({ gen }) => learnsets(gen),
  aliases: () => Object.fromEntries(Dex.loadAliases()),
  file: ({ name }) => require(path.join(root, "dist/data/random-battles", name)),
};

readline.createInterface({ input: process.stdin }).on("line", line => {
  const { ask, ...message } = JSON.parse(line);
  process.stdout.write(JSON.stringify({ answer: answers[ask](message) ?? null }) + "\n");
});
