// Everything that a format allows: by the validator's word, or by what its team generator makes.
"use strict";
const { Dex, Teams, TeamValidator, toID } = require("./showdown");
const { seededPRNG } = require("./chance");

// A generator chooses in code, so what it can deal is found by running it.
const TEAMS_TO_FIND_NAMES = 800;
const HOLDERS_TO_TRY = 12;

function addTo(table, key, value) {
  if (!table.has(key)) table.set(key, []);
  table.get(key).push(value);
}

class LegalPool {
  constructor(formatId, mechanics) {
    this.mechanics = mechanics;
    this.validator = TeamValidator.get(formatId);
    this.dex = this.validator.dex;
    this.rules = this.validator.ruleTable;
    // In National Dex, and where nothing checks what can be obtained, whatever earlier generations had is in the pool too.
    const hasPast = !this.rules.has("obtainable") || this.rules.has("natdexmod");
    const exists = entry => entry.gen <= this.dex.gen && (!entry.isNonstandard || (hasPast && entry.isNonstandard === "Past"));
    const isOrdinary = move => exists(move) && !move.isMax && !move.isZ;
    const species = this.dex.species.all().filter(species =>
      exists(species) && !species.battleOnly && !species.isCosmeticForme && !species.name.endsWith("-Gmax") &&
      !this.validator.checkSpecies({ name: species.name }, species, species, {}));
    const movePool = ({ id }) => [...this.dex.species.getMovePool(id, hasPast && mechanics.has_abilities)];
    this.learnsets = new Map(species.map(it => [it, movePool(it).filter(move => !hasPast || isOrdinary(this.dex.moves.get(move)))]));
    // Little Cup judges a species only as part of a set.
    this.species = species.filter(it => this.learnsets.get(it).length && (!this.rules.has("littlecup") || this.suitsAny([it], {})));
    this.learners = new Map();
    this.bearers = new Map();
    for (const it of this.species) {
      for (const move of this.learnsets.get(it)) addTo(this.learners, move, it);
      if (mechanics.has_abilities) for (const name of Object.values(it.abilities)) addTo(this.bearers, toID(name), it);
    }
    this.moves = [...this.learners.keys()].filter(move => this.suitsAny(this.learners.get(move), { moves: [move] }));
    const legalMoves = new Set(this.moves);
    for (const [it, moves] of this.learnsets) this.learnsets.set(it, moves.filter(move => legalMoves.has(move)));
    this.abilities = [...this.bearers.keys()].filter(ability => this.suitsAny(this.bearers.get(ability), { ability }));
    const holder = this.species.find(it => it.id === "pikachu") ?? this.species[0];
    const heldItems = mechanics.has_items ? this.dex.items.all().filter(item => !hasPast || exists(item)) : [];
    this.items = heldItems.filter(item => this.suitsAny([holder], { item: item.id }));
  }

  // Whether some plain set with these parts is legal. Sketch goes last: it is the slowest to check.
  suitsAny(candidates, parts) {
    const tried = [...candidates.slice(0, HOLDERS_TO_TRY), ...candidates.filter(species => species.id === "smeargle")];
    return tried.some(species => Object.values(species.abilities).some(ability => {
      const moves = species.requiredMove ? [species.requiredMove] : this.learnsets.get(species).slice(0, 3);
      return moves.some(move => this.accepts({
        species: species.name, ability, item: species.requiredItems?.[0] ?? "", moves: [move], nature: "Serious",
        evs: { hp: this.mechanics.has_stat_points ? 32 : 252, atk: 4, def: 0, spa: 0, spd: 0, spe: 0 }, ...parts,
      }));
    }));
  }

  // The validator also completes the set, as it does for a player's team.
  accepts(set) {
    return !this.validator.validateSet(set, {});
  }
}

function generatedPool(format) {
  const found = { moves: new Set(), abilities: new Set(), items: new Set() };
  const note = (kind, names) => names.forEach(name => name && found[kind].add(toID(name)));
  const generator = Teams.getGenerator(format, seededPRNG(0, 0));
  for (let count = 0; count < TEAMS_TO_FIND_NAMES; count++) {
    // A factory's generator keeps to one tier for life.
    const dealer = generator.factoryTier ? Teams.getGenerator(format, seededPRNG(count, 0)) : generator;
    for (const set of dealer.getTeam({})) {
      note("moves", set.moves);
      note("abilities", [set.ability].filter(name => name !== "No Ability"));
      note("items", [set.item]);
    }
  }
  return found;
}

const pools = new Map();

function legalPool(formatId, mechanics) {
  if (!pools.has(formatId)) pools.set(formatId, new LegalPool(formatId, mechanics));
  return pools.get(formatId);
}

function legalNames(formatId, mechanics) {
  const format = Dex.formats.get(formatId);
  const pool = format.team ? generatedPool(format) : legalPool(formatId, mechanics);
  return Object.fromEntries(["moves", "abilities", "items"].map(kind => [kind, [...pool[kind]].map(toID).sort()]));
}

module.exports = { legalNames, legalPool };
