// Everything that a format allows: by the validator's word, or by what its team generator makes.
"use strict";
const { Dex, Teams, TeamValidator, load, toID } = require("./showdown");
const { seededPRNG } = require("./chance");

// The generator picks items in code, so they can only be found by running it.
const TEAMS_TO_FIND_ITEMS = 800;
const HOLDERS_TO_TRY = 12;

function addTo(table, key, value) {
  if (!table.has(key)) table.set(key, []);
  table.get(key).push(value);
}

class LegalPool {
  constructor(formatId) {
    this.validator = TeamValidator.get(formatId);
    this.dex = this.validator.dex;
    this.species = this.dex.species.all().filter(species =>
      !species.isNonstandard && !species.battleOnly && !species.isCosmeticForme && !species.name.endsWith("-Gmax") &&
      !this.validator.checkSpecies({ name: species.name }, species, species, {}));
    this.learnsets = new Map(this.species.map(species => [species, [...this.dex.species.getMovePool(species.id)]]));
    this.learners = new Map();
    this.bearers = new Map();
    for (const [species, moves] of this.learnsets) {
      for (const move of moves) addTo(this.learners, move, species);
      if (this.dex.gen > 2) for (const name of Object.values(species.abilities)) addTo(this.bearers, toID(name), species);
    }
    this.moves = [...this.learners.keys()].filter(move => this.suitsAny(this.learners.get(move), { moves: [move] }));
    const legalMoves = new Set(this.moves);
    for (const [species, moves] of this.learnsets) this.learnsets.set(species, moves.filter(move => legalMoves.has(move)));
    this.abilities = [...this.bearers.keys()].filter(ability => this.suitsAny(this.bearers.get(ability), { ability }));
    const holder = this.dex.species.get("Pikachu");
    const heldItems = this.dex.gen > 1 ? this.dex.items.all() : [];
    this.items = heldItems.map(item => item.id).filter(item => this.suitsAny([holder], { item }));
  }

  // Whether some plain set with these parts is legal. Sketch goes last: it is the slowest to check.
  suitsAny(candidates, parts) {
    const tried = [...candidates.slice(0, HOLDERS_TO_TRY), ...candidates.filter(species => species.id === "smeargle")];
    return tried.some(species => Object.values(species.abilities).some(ability => {
      const moves = species.requiredMove ? [species.requiredMove] : this.learnsets.get(species).slice(0, 3);
      return moves.some(move => this.accepts({
        species: species.name, ability, item: species.requiredItems?.[0] ?? "", moves: [move], nature: "Serious",
        evs: { hp: 252, atk: 4, def: 0, spa: 0, spd: 0, spe: 0 }, ...parts,
      }));
    }));
  }

  // The validator also completes the set, as it does for a player's team.
  accepts(set) {
    return !this.validator.validateSet(set, {});
  }
}

function generatedPool(format) {
  const { gen } = Dex.forFormat(format);
  const found = { moves: new Set(), abilities: new Set(), items: new Set() };
  const note = (kind, names) => names.forEach(name => name && found[kind].add(toID(name)));
  for (const entry of Object.values(load(`dist/data/random-battles/gen${gen}/${gen === 1 ? "data" : "sets"}.json`))) {
    if (gen === 1) note("moves", Object.values(entry).filter(Array.isArray).flat());
    for (const role of entry.sets ?? []) {
      note("moves", role.movepool);
      note("abilities", role.abilities);
    }
  }
  const generator = Teams.getGenerator(format, seededPRNG(0, 0));
  for (let count = 0; gen > 1 && count < TEAMS_TO_FIND_ITEMS; count++) note("items", generator.getTeam().map(set => set.item));
  return found;
}

const pools = new Map();

function legalPool(formatId) {
  if (!pools.has(formatId)) pools.set(formatId, new LegalPool(formatId));
  return pools.get(formatId);
}

function legalNames(formatId) {
  const format = Dex.formats.get(formatId);
  const pool = format.team ? generatedPool(format) : legalPool(formatId);
  return Object.fromEntries(["moves", "abilities", "items"].map(kind => [kind, [...pool[kind]].sort()]));
}

module.exports = { legalNames, legalPool };
