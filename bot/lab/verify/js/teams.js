// Seeded teams: the format's own generator, or legal sets drawn so that rare effects come up.
"use strict";
const { Dex, Teams, toID } = require("./showdown");
const { legalPool } = require("./pool");

const STATS = ["hp", "atk", "def", "spa", "spd", "spe"];
const TEAM_SIZE = 6;
const TOP_LEVEL = 100;

function weightedSample(prng, entries, weigh) {
  const weights = entries.map(weigh);
  let left = prng.random() * weights.reduce((sum, weight) => sum + weight);
  return entries.find((_, index) => (left -= weights[index]) < 0) ?? entries.at(-1);
}

const itemWeights = new Map();

// Most legal items (balls, evolution stones, TRs) do nothing but get flung.
function itemWeight(item) {
  if (!itemWeights.has(item)) itemWeights.set(item, item.megaStone || item.zMove ? 1 : weighItem(item));
  return itemWeights.get(item);
}

function weighItem(item) {
  return Object.keys(item).some(key => /^on[A-Z]/.test(key) && item[key]) || /rock$|clay|extender|boots|pads|claw|band$|dice|policy/.test(item.id) ? 10 : 1;
}

function drawItem(pool, prng, species, moves) {
  if (species.requiredItems) return prng.sample(species.requiredItems);
  if (!pool.items.length || prng.randomChance(1, 15)) return "";
  const { items } = pool;
  const suited = items.filter(item => item.itemUser?.includes(species.name) || (item.id === "eviolite" && species.nfe));
  if (suited.length && prng.randomChance(1, suited[0].itemUser ? 2 : 8)) return prng.sample(suited).name;
  const types = moves.map(move => pool.dex.moves.get(move).type);
  const crystals = items.filter(item => types.includes(item.zMoveType));
  if (crystals.length && prng.randomChance(1, 6)) return prng.sample(crystals).name;
  return weightedSample(prng, items, itemWeight).name;
}

// Attack and Defense decide Hidden Power's type, and the lowest bits of all four make the DV of HP.
function drawDVs(prng) {
  const [atk, def] = [prng.random(12, 16), prng.random(12, 16)];
  return { hp: 2 * (8 * (atk % 2) + 4 * (def % 2) + 3), atk: 2 * atk, def: 2 * def, spa: 30, spd: 30, spe: 30 };
}

function drawSpread(prng, mechanics) {
  const table = value => Object.fromEntries(STATS.map(stat => [stat, value(stat)]));
  if (mechanics.has_dvs) {
    const evs = table(() => prng.sample([252, 252, 252, 100, 4]));
    return { evs: { ...evs, spd: evs.spa }, ivs: mechanics.has_hidden_power ? drawDVs(prng) : table(() => 30) };
  }
  if (mechanics.has_stat_points) {
    const points = prng.sample([[32, 32, 2], [32, 17, 17], [11, 11, 11, 11, 11, 11]]);
    const first = prng.random(STATS.length);
    return { evs: table(stat => points[(STATS.indexOf(stat) + first) % STATS.length] ?? 0), ivs: table(() => 31) };
  }
  const shares = prng.sample([[252, 252, 4], [252, 128, 128], [200, 156, 100, 52], [84, 84, 84, 84, 84, 84]]);
  const order = [...STATS];
  prng.shuffle(order);
  return { evs: table(stat => shares[order.indexOf(stat)] ?? 0), ivs: table(() => (prng.randomChance(1, 8) ? prng.random(32) : 31)) };
}

// Each set is built around one species, move, ability or item user, picked evenly from the whole pool.
function drawTheme(pool, prng) {
  const kind = prng.random(20);
  if (kind < 7) {
    const move = prng.sample(pool.moves);
    const learners = pool.learners.get(move);
    return { species: prng.sample(learners), move };
  }
  if (kind < 15 && pool.abilities.length) {
    const ability = prng.sample(pool.abilities);
    return { species: prng.sample(pool.bearers.get(ability)), ability };
  }
  const users = kind === 15 ? pool.items.flatMap(item => item.itemUser ?? []) : [];
  const candidates = pool.species.filter(species => users.includes(species.name));
  return { species: prng.sample(candidates.length ? candidates : pool.species) };
}

function drawMoves(pool, prng, { species, move }) {
  const moves = new Set([move, toID(species.requiredMove)].filter(Boolean));
  const learnset = pool.learnsets.get(species);
  const attacks = learnset.filter(id => pool.dex.moves.get(id).basePower >= 40);
  const rarity = id => pool.learners.get(id).length ** -0.6;
  // One real attack keeps battles short.
  if (attacks.length) moves.add(weightedSample(prng, attacks, rarity));
  while (moves.size < Math.min(4, learnset.length)) moves.add(weightedSample(prng, learnset, rarity));
  return [...moves];
}

// `kind` is the type that it must have, if any.
function drawSet(pool, prng, kind) {
  const { dex, mechanics } = pool;
  const top = Math.min(pool.rules.maxLevel, TOP_LEVEL);
  for (;;) {
    const theme = drawTheme(pool, prng);
    const { species } = theme;
    if (kind && !species.types.includes(kind)) continue;
    // Some moves and abilities cannot be had together, so a theme gets a few tries.
    for (let attempt = 0; attempt < 4; attempt++) {
      const moves = drawMoves(pool, prng, theme);
      const set = {
        species: species.name,
        moves,
        ability: !mechanics.has_abilities ? "No Ability" : theme.ability ?? prng.sample(Object.values(species.abilities)),
        item: drawItem(pool, prng, species, moves),
        nature: !mechanics.has_natures ? "" : prng.sample(dex.natures.all()).name,
        level: prng.randomChance(1, 10) ? prng.random(0.6 * top, top) : top,
        teraType: mechanics.has_tera ? species.requiredTeraType ?? prng.sample(dex.types.names()) : undefined,
        ...drawSpread(prng, mechanics),
      };
      const signature = toID(dex.items.get(set.item).zMoveFrom);
      if (pool.learnsets.get(species).includes(signature) && !moves.includes(signature)) moves[moves.length - 1] = signature;
      if (set.moves.some(move => move === "return" || move === "frustration")) set.happiness = prng.random(256);
      if (pool.accepts(set)) return set;
    }
  }
}

function sharedType(pool, prng, start) {
  if (!pool.rules.has("sametypeclause")) return null;
  const typesOf = set => pool.dex.species.get(set.species).types;
  return prng.sample(pool.dex.types.names().filter(kind => kind !== "Stellar" && start.every(set => typesOf(set).includes(kind))));
}

function drawTeam(pool, prng, start) {
  const size = Math.min(pool.rules.maxTeamSize, TEAM_SIZE);
  for (;;) {
    const team = [...start];
    const kind = sharedType(pool, prng, start);
    const number = set => pool.dex.species.get(set.species).num;
    while (team.length < size) {
      const set = drawSet(pool, prng, kind);
      if (team.every(other => number(other) !== number(set))) team.push(set);
    }
    if (!pool.validator.validateTeam(team)) return team;
  }
}

function drawTeams(formatId, mechanics, prng) {
  if (Dex.formats.get(formatId).team) {
    const generator = Teams.getGenerator(formatId, prng);
    return [generator.getTeam({}), generator.getTeam({})];
  }
  const pool = legalPool(formatId, mechanics);
  const first = drawTeam(pool, prng, []);
  // Shared sets bring speed ties.
  const shared = prng.randomChance(1, 8) ? structuredClone(first.slice(0, 3)) : [];
  return [first, drawTeam(pool, prng, shared)];
}

module.exports = { drawTeams };
