// Answers questions about the Showdown package, one JSON line each, for rebuilding the shipped priors.
// Usage: node export.js SHOWDOWN_DIR
"use strict";
const fs = require("fs");
const path = require("path");
const readline = require("readline");
const root = path.resolve(process.argv[2]);
const { Dex, Teams, TeamValidator, toID } = require(path.join(root, "dist/sim"));

// The id that a generated species is filed under: the forme in which it first appears in battle.
function filedAs(species) {
  if (species.name.endsWith("-Gmax")) return toID(species.name.slice(0, -5));
  return species.battleOnly && !species.requiredItem ? toID(species.battleOnly) : species.id;
}

const seededGenerator = (format, seed) => Teams.getGenerator(format, [seed >>> 16, seed & 0xffff, 1, 1]);

class Sample {
  constructor(format, seed) {
    this.generator = seededGenerator(format, seed);
    this.pool = Object.keys(this.generator.randomData ?? this.generator.randomSets);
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
      this.generator.battleHasDitto = this.generator.battleHasWobbuffet = false;
      this.generator.getTeam();
    }
  }

  // Draws more sets of one species, in situations met in real teams, until few are seen only once: by
  // Good-Turing, their share estimates the chance that the next set is a new one.
  deepen(id, { least, most, missing }) {
    const species = this.generator.dex.species.get(id);
    const onlyDynamax = !this.generator.randomData &&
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
      // The generator that reads `randomData` never asks which species go together.
      const neverWith = generator.randomData ? [] : pool.filter(other => other !== id && clashes(other));
      const kin = formes[species.baseSpecies];
      const draws = bases.filter(base => base === species.baseSpecies).length;
      // A Mega Evolution is preferred to its kin until the team has one, so its share has to be counted.
      const dealt = forme => this.onTeams[toID(forme)] + 1;
      const hasMega = kin.some(forme => generator.dex.species.get(forme).isMega);
      return {
        id: filedAs(species),
        teams: this.onTeams[id],
        draw: hasMega ? draws * dealt(id) / kin.reduce((sum, it) => sum + dealt(it), 0) : draws / kin.length,
        neverWith: neverWith.map(other => filedAs(generator.dex.species.get(other))),
        sets: [...this.sets.get(id)].map(([key, counts]) => [JSON.parse(key), ...counts]),
      };
    });
  }
}

// The sets of `count` teams of one tier, by the id under which the factory lists them.
function factorySets({ format, tier, count, seed }) {
  const generator = seededGenerator(format, seed);
  const makeSet = generator.randomFactorySet.bind(generator);
  generator.factoryTier = tier;
  generator.randomFactorySet = (species, ...rest) => {
    const set = makeSet(species, ...rest);
    return set && { ...set, listedAs: species.id };
  };
  const dealt = {};
  for (let team = 0; team < count; team++) {
    for (const set of generator.getTeam()) (dealt[set.listedAs] ??= []).push(set);
  }
  return dealt;
}

const released = entries => entries.filter(entry => !["CAP", "Future"].includes(entry.isNonstandard));

const isNationalDex = validator => validator.ruleTable.has("natdexmod");
const tierOf = (validator, species) => isNationalDex(validator) ? species.natDexTier : species.tier;

function isInGame(validator, { isNonstandard }) {
  return !isNonstandard || (isNationalDex(validator) && ["Past", "Unobtainable"].includes(isNonstandard));
}

function learnsets(format) {
  const validator = new TeamValidator(format);
  const { dex } = validator;
  const result = {};
  for (const species of released(dex.species.all())) {
    if (species.isCosmeticForme || ["Custom", "LGPE"].includes(species.isNonstandard)) continue;
    const learner = species.isMega || species.isPrimal ? dex.species.get(species.changesFrom) : species;
    const moves = [...dex.species.getMovePool(learner.id, isNationalDex(validator) || Boolean(learner.isNonstandard))]
      .filter(move => isInGame(validator, dex.moves.get(move)));
    // A move pool includes Gen 2 trade-backs and moves lost in transfer; the validator knows better.
    result[species.id] = !isInGame(validator, learner) || learner.battleOnly ? moves :
      moves.filter(move => !validator.checkCanLearn(dex.moves.get(move), learner));
  }
  return result;
}

// A team can hold these. A forme that its item brings about in battle counts, since it is tiered apart.
// Ultra Necrozma does not, since it comes from either of two formes.
function teamSpecies(validator) {
  const isHeld = ({ battleOnly, requiredItem, requiredTeraType }) =>
    !battleOnly || (requiredItem && !requiredTeraType && !(Array.isArray(battleOnly) && requiredItem.endsWith(" Z")));
  return validator.dex.species.all().filter(species =>
    isInGame(validator, species) && !species.isCosmeticForme && !species.name.endsWith("-Gmax") && isHeld(species));
}

function tierSizes(validator) {
  const sizes = {};
  for (const tier of teamSpecies(validator).map(it => tierOf(validator, it))) sizes[tier] = (sizes[tier] ?? 0) + 1;
  return sizes;
}

function legality({ format, base }) {
  const validator = new TeamValidator(format);
  const { dex, ruleTable } = validator;
  // Some rules are code and not lists, so each is asked about a set that has nothing but the thing in question.
  const clauses = [...ruleTable.keys()].filter(rule => /^[a-z]/.test(rule)).map(rule => dex.formats.get(rule));
  const breaksClause = (species, moves, item = "") => clauses.some(clause => clause.onValidateSet?.call(validator, {
    name: species.name, species: species.name, moves, item, ability: "", level: ruleTable.defaultLevel,
    evs: TeamValidator.fillStats(null, 0), ivs: TeamValidator.fillStats(null, 31),
  }, validator.format, {}, {})?.length);
  const hasAbility = species => Object.values(species.abilities).some(it => !ruleTable.isBanned(`ability:${toID(it)}`));
  const passes = species => !ruleTable.isBannedSpecies(species) && !breaksClause(species, []) && hasAbility(species);
  // A Mega Evolution is also lost with its stone or the species that it comes from.
  const canEvolve = ({ changesFrom, requiredItem }) =>
    passes(dex.species.get(changesFrom)) && !ruleTable.isBanned(`item:${toID(requiredItem)}`);
  const allowed = teamSpecies(validator).filter(it => passes(it) && (!(it.isMega || it.isPrimal) || canEvolve(it)));
  const banned = (kind, entries, byClause = () => false) => released(entries)
    .filter(entry => !isInGame(validator, entry) || ruleTable.isBanned(`${kind}:${entry.id}`) || byClause(entry))
    .map(entry => entry.id);
  const tooOld = {};
  if (validator.minSourceGen > new TeamValidator(base).minSourceGen) {
    const [usual, own] = [learnsets(base), learnsets(format)];
    for (const { id } of allowed) tooOld[id] = usual[id].filter(move => !own[id].includes(move));
  }
  return {
    species: Object.fromEntries(allowed.map(species => [species.id, tierOf(validator, species)])),
    restricted: allowed.filter(species => ruleTable.isRestrictedSpecies(species)).map(species => species.id),
    banned: {
      moves: banned("move", dex.moves.all(), move => breaksClause(allowed[0], [move.id])),
      items: banned("item", dex.items.all(), item => breaksClause(allowed[0], [], item.name)),
      abilities: banned("ability", dex.abilities.all()),
    },
    too_old: tooOld,
  };
}

// The sets as the validator leaves them, or null if it refuses them. Only a `whole` team meets the team rules.
function validated({ format, sets, whole }) {
  const validator = TeamValidator.get(format);
  const team = Teams.unpack(Teams.pack(sets));
  return (whole ? validator.validateTeam(team) : validator.validateSet(team[0], {})) ? null : team;
}

// Whether each set is legal, shiny or not: a prior does not say which, and some events fix it.
function obtainable({ format, sets }) {
  const validator = TeamValidator.get(format);
  const passes = (set, shiny) =>
    !validator.validateSet({ ...set, moves: [...set.moves], evs: { ...set.evs }, ivs: { ...set.ivs }, shiny }, {});
  return sets.map(set => passes(set, false) || passes(set, true));
}

let sample;
const answers = {
  version: () => require(path.join(root, "package.json")).version,
  start: ({ format, seed }) => (sample = new Sample(format, seed)).pool,
  teams: ({ count }) => sample.addTeams(count),
  deepen: ({ species, ...limits }) => sample.deepen(species, limits),
  result: () => sample.result(),
  factoryLists: ({ format }) => Teams.getGenerator(format).randomFactorySets,
  factorySets,
  learnsets: ({ format }) => learnsets(format),
  legality,
  tierSizes: ({ format }) => tierSizes(new TeamValidator(format)),
  validated,
  obtainable,
  aliases: () => Object.fromEntries(Dex.loadAliases()),
  file: ({ name }) => {
    const file = path.join(root, "dist/data/random-battles", name);
    return fs.existsSync(file) ? require(file) : null;
  },
};

readline.createInterface({ input: process.stdin }).on("line", line => {
  const { ask, ...message } = JSON.parse(line);
  process.stdout.write(JSON.stringify({ answer: answers[ask](message) ?? null }) + "\n");
});
