// Writes formats.json and a file for each mod, such as gen9.json, beside this file from the pinned Showdown package: data only, no text.
// Usage: node export.js SHOWDOWN_DIR
"use strict";
const fs = require("fs");
const path = require("path");
const { Dex, toID } = require(path.resolve(process.argv[2], "dist/sim"));
const formatsDocument = require("./export_formats.js");

const FORMATS = fs.readFileSync(path.join(__dirname, "formats.txt"), "utf8").match(/^\w+/gm);
const MODS = new Set(FORMATS.map(id => Dex.formats.get(id).mod));
const SPECIES_FIELDS = [
  "name", "baseSpecies", "types", "weighthg", "nfe", "gender", "maxHP", "battleOnly", "changesFrom",
  "canGigantamax", "cannotDynamax", "requiredItems", "requiredMove", "requiredTeraType", "cosmeticFormes", "isNonstandard",
];
const MOVE_FIELDS = [
  "name", "type", "category", "basePower", "accuracy", "pp", "noPPBoosts", "priority", "target", "critRatio",
  "willCrit", "multihit", "multiaccuracy", "drain", "recoil", "heal", "damage", "ohko", "boosts", "status",
  "volatileStatus", "sideCondition", "slotCondition", "weather", "terrain", "pseudoWeather", "self", "selfBoost",
  "secondaries", "selfSwitch", "forceSwitch", "selfdestruct", "breaksProtect", "stallingMove", "thawsTarget",
  "sleepUsable", "callsMove", "hasCrashDamage", "hasSheerForce", "hasSheerForceBoost", "mindBlownRecoil",
  "chloroblastRecoil", "struggleRecoil", "ignoreAbility", "ignoreDefensive", "ignoreEvasion", "ignoreImmunity",
  "overrideOffensiveStat", "overrideOffensivePokemon", "overrideDefensiveStat", "stealsBoosts", "smartTarget",
  "isMax", "maxMove", "isZ", "zMove", "noDamageVariance", "num", "isNonstandard",
];
const ITEM_FIELDS = [
  "name", "isBerry", "isChoice", "isGem", "fling", "onPlate", "onMemory", "onDrive", "boosts", "ignoreKlutz",
  "naturalGift", "megaStone", "isPrimalOrb", "zMove", "zMoveType", "zMoveFrom", "itemUser", "isNonstandard",
];
const IMMUNITIES = ["brn", "frz", "par", "psn", "powder", "prankster", "trapped"];

function pick(effect, fields) {
  const row = {};
  for (const field of fields) if (effect[field]) row[field] = effect[field];
  return row;
}

// Showdown runs code for this effect, so the engine needs a rule for it too. The code of a move's `condition`
// is left out: it belongs to the volatile or the field effect that the move's data names.
function scripted(effect) {
  const hasCode = value => typeof value === "function" || (value && typeof value === "object" && Object.values(value).some(hasCode));
  return hasCode({ ...effect, condition: effect.effectType === "Move" ? null : effect.condition }) || undefined;
}

// Up to gen 4, King's Rock and Razor Fang work with some attacks only, which their scripts are asked about.
function flinchers(dex, item) {
  if (!["kingsrock", "razorfang"].includes(item.id)) return undefined;
  if (item.onModifyMove === Dex.items.get(item.id).onModifyMove) return undefined;
  const gainsFlinch = id => {
    const move = { id };
    item.onModifyMove(move);
    return move.secondaries;
  };
  return [...new Set(dex.moves.all().map(move => move.id))].filter(gainsFlinch);
}

function table(entries, gen, describe) {
  const known = entries.filter(entry => entry.gen <= gen && !["CAP", "Custom", "LGPE"].includes(entry.isNonstandard));
  const rows = known.map(entry => `${JSON.stringify(toID(entry.name))}:${JSON.stringify(describe(entry))}`);
  return `{\n${rows.join(",\n")}\n}`;
}

fs.writeFileSync(path.join(__dirname, "formats.json"), formatsDocument(Dex, FORMATS));

for (const mod of MODS) {
  const dex = Dex.mod(mod);
  const { gen } = dex;
  const typeNames = dex.types.names().filter(name => !dex.types.get(name).isNonstandard);
  const tables = {
    species: table(dex.species.all().filter(species => !species.isCosmeticForme), gen, species => ({
      ...pick(species, SPECIES_FIELDS),
      tags: species.tags.includes("Paradox") ? ["Paradox"] : undefined,
      baseStats: Object.values(species.baseStats),
      abilities: Object.values(species.abilities).map(toID).filter(id => dex.abilities.get(id).gen <= gen && !["", "noability"].includes(id)),
    })),
    moves: table(dex.moves.all(), gen, move => ({
      ...pick(move, MOVE_FIELDS), flags: Object.keys(move.flags), scripted: scripted(move),
      neverCrits: move.willCrit === false || undefined,
    })),
    abilities: table(dex.abilities.all(), gen, ability => ({
      ...pick(ability, ["name", "isNonstandard"]), flags: Object.keys(ability.flags), scripted: scripted(ability),
    })),
    items: table(dex.items.all(), gen, item => ({ ...pick(item, ITEM_FIELDS), scripted: scripted(item), flinchesWith: flinchers(dex, item) })),
    natures: table(dex.natures.all(), 9, nature => pick(nature, ["name", "plus", "minus"])),
    types: table(typeNames.map(name => ({ name, gen })), gen, ({ name }) => ({
      name,
      immuneTo: IMMUNITIES.filter(kind => !dex.getImmunity(kind, name)),
      against: Object.fromEntries(typeNames.map(target => [
        target, dex.getImmunity(name, target) ? 2 ** dex.getEffectiveness(name, target) : 0,
      ])),
    })),
  };
  const body = Object.entries(tables).map(([name, rows]) => `"${name}":${rows}`).join(",\n");
  fs.writeFileSync(path.join(__dirname, `${mod}.json`), `{${body}}\n`);
}
