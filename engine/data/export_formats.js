// The rows of formats.json: each format of formats.txt, and what kind of rule each of Showdown's rules is.
"use strict";

const CHECKS_A_TEAM = /^on(Validate|ChangeSet)/;
const ONLY_ANNOUNCES = /^[^{]*\{\s*(const \w+ = [^;]*;\s*)?this\.add\(.*\);\s*\}$/;
// These have no handler of their own that would give them away: the simulator asks for them by name.
const READ_BY_THE_SIMULATOR = [
  "beatupnicknamesmod", "desyncclausemod", "endlessbattleclause", "illusionlevelmod", "levelclausemod",
  "overflowstatmod", "pickedteamsize", "speciesrevealclause", "teratypepreview", "twisteddimensionmod",
];
// Their handlers change what the server's users see, and nothing in the battle.
const COSMETIC = ["cancelmod", "potd"];

function actsInBattle(rule) {
  if (READ_BY_THE_SIMULATOR.includes(rule.id)) return true;
  if (COSMETIC.includes(rule.id)) return false;
  return Object.entries(rule).some(([key, handler]) => /^on[A-Z]/.test(key) && typeof handler === "function" &&
    !CHECKS_A_TEAM.test(key) && !(key === "onBegin" && ONLY_ANNOUNCES.test(handler.toString())));
}

function formatRow(Dex, id) {
  const format = Dex.formats.get(id);
  if (!format.exists || format.gameType !== "singles") throw new Error(`${id} is not a singles format`);
  const dex = Dex.forFormat(format);
  const table = Dex.formats.getRuleTable(format);
  const rules = [...table.keys()].filter(key => /^[a-z0-9]+$/.test(key)).map(key => dex.formats.get(key));
  const banned = dex.abilities.all().filter(ability => table.has(`-ability:${ability.id}`));
  return {
    name: format.name,
    gen: dex.gen,
    mod: format.mod,
    team_source: format.team || "player",
    team_size: table.maxTeamSize,
    least_team_size: table.minTeamSize,
    picked_size: table.pickedTeamSize || 0,
    level: table.adjustLevel || table.adjustLevelDown || table.defaultLevel,
    level_is_forced: Boolean(table.adjustLevel),
    exact_hp: Boolean(format.debug),
    overflows: !format.battle?.trunc,
    allows_past: table.has("+tag:past") || table.has("+tag:future"),
    battle_rules: rules.filter(actsInBattle).map(rule => rule.id).sort(),
    team_rules: rules.filter(rule => rule.effectType === "ValidatorRule" || rule.onValidateTeam).map(rule => rule.id).sort(),
    banned_abilities: banned.map(ability => ability.id),
  };
}

function ruleRow(rule) {
  return { name: rule.name, acts_in_battle: actsInBattle(rule), includes: rule.ruleset };
}

function rows(entries) {
  return `{\n${entries.map(([id, row]) => `${JSON.stringify(id)}:${JSON.stringify(row)}`).join(",\n")}\n}`;
}

module.exports = function formatsDocument(Dex, ids) {
  const formats = ids.map(id => [id, formatRow(Dex, id)]);
  const rules = Object.keys(Dex.data.Rulesets).map(id => Dex.formats.get(id))
    .filter(rule => rule.exists && rule.effectType !== "Format").map(rule => [rule.id, ruleRow(rule)]);
  return `{"formats":${rows(formats)},\n"rules":${rows(rules)}}\n`;
};
