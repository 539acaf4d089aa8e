// A Showdown battle in the shape, and with the meanings, of engine/position.py. No value is left implicit.
"use strict";
const { toID } = require("./showdown");

const STATS = ["atk", "def", "spa", "spd", "spe"];
// Where each effect keeps the number that `Effect.count` holds.
const COUNTERS = ["layers", "hp", "time", "counter", "trueDuration", "boundDivisor", "multiplier", "hitCount", "numConsecutive"];
const DYNAMAX_TURNS = 3;

const speciesId = species => toID(species.isCosmeticForme ? species.baseSpecies : species.name);
const statList = stats => [0, ...STATS.map(stat => stats[stat])];
const isMidTurn = battle => battle.queue.list.some(action => action.choice === "residual");

// Ends of turn until one that is numbered as Showdown numbers them for Wish and Future Sight.
function turnsUntil(battle, mechanics, landing) {
  const residualDone = battle.requestState === "switch" && !isMidTurn(battle);
  return Math.max(1, landing - (battle.getOverflowedTurnCount() + (residualDone ? 1 : 0)) % (mechanics.turn_clock_overflows ? 256 : Infinity) + 1);
}

const boosterEffect = state => ({ count: state.fromBooster ? 1 : 0, name: state.bestStat });
const SPECIAL_EFFECTS = {
  bide: state => (state.totalDamage === undefined ? { count: state.time, name: String(state.damage) } : { count: state.totalDamage }),
  dragoncheer: state => ({ count: state.hasDragonType ? 1 : 0 }),
  dynamax: state => ({ count: DYNAMAX_TURNS - state.turns }),
  futuremove: (state, battle, mechanics) => ({ turns: turnsUntil(battle, mechanics, state.endingTurn), count: state.source.position }),
  metronome: state => ({ name: state.lastMove }),
  partialtrappinglock: state => ({ count: state.damage }),
  protosynthesis: boosterEffect,
  quarkdrive: boosterEffect,
  wish: (state, battle, mechanics) => ({ turns: state.duration ?? turnsUntil(battle, mechanics, state.startingTurn + 1) }),
};

function effects(battle, states, mechanics) {
  const table = {};
  for (const [id, state] of Object.entries(states)) {
    const counter = COUNTERS.find(key => state[key] !== undefined);
    const plain = { turns: state.duration || 0, count: counter ? Math.floor(state[counter]) : 0, name: state.move || "" };
    table[id] = { ...plain, ...SPECIAL_EFFECTS[id]?.(state, battle, mechanics) };
  }
  return table;
}

function pokemonState(pokemon, roster, mechanics) {
  const { time, stage, startTime, skippedTime } = pokemon.statusState;
  const status = pokemon.fainted ? "" : pokemon.status;
  return {
    set: roster.indexOf(pokemon),
    species: speciesId(pokemon.baseSpecies),
    hp: pokemon.hp,
    status,
    status_count: { slp: time, frz: time, tox: stage }[status] || 0,
    sleep_refund: status !== "slp" ? 0 : mechanics.sleep_restarts_on_entry ? startTime - time : skippedTime || 0,
    slept_by_choice: status === "slp" && pokemon.statusState.source?.side === pokemon.side,
    item: pokemon.item,
    last_item: pokemon.lastItem,
    item_knocked_off: pokemon.itemKnockedOff,
    ate_berry: pokemon.ateBerry,
    pp: pokemon.baseMoveSlots.map(slot => slot.pp),
    terastallized: Boolean(pokemon.terastallized),
    stellar_spent: pokemon.fainted ? [] : [...new Set(pokemon.stellarBoostedTypes)].sort(),
    times_attacked: pokemon.timesAttacked,
    ability_spent: pokemon.swordBoost || pokemon.shieldBoost || pokemon.bondTriggered || pokemon.syrupTriggered,
  };
}

// Showdown keeps a mimicked move in the slot itself; a position keeps it as a volatile.
function mimicked(pokemon) {
  const slot = pokemon.transformed ? null : pokemon.moveSlots.find((entry, index) => entry !== pokemon.baseMoveSlots[index]);
  return slot ? { mimic: { turns: 0, count: slot.pp, name: slot.id } } : {};
}

// What Slow Start, Cud Chew and Gorilla Tactics remember is a volatile under the ability's id.
function abilityMemory({ ability, abilityState: { counter, berry, choiceLock } }) {
  return counter || choiceLock ? { [ability]: { turns: 0, count: counter || 0, name: choiceLock || berry?.id || "" } } : {};
}

function activeState(pokemon, mechanics) {
  if (!pokemon || pokemon.fainted) return null;
  const { abilityState } = pokemon;
  const copied = { stats: statList(pokemon.storedStats), moves: pokemon.moves, pp: pokemon.moveSlots.map(slot => slot.pp) };
  return {
    boosts: Object.fromEntries(Object.entries(pokemon.boosts).filter(([, stage]) => stage)),
    species: speciesId(pokemon.species),
    types: [...pokemon.types],
    added_type: pokemon.addedType,
    ability: mechanics.has_abilities ? pokemon.ability : "",
    transformation: pokemon.transformed ? copied : null,
    illusion: pokemon.illusion?.position ?? null,
    volatiles: { ...effects(pokemon.battle, pokemon.volatiles, mechanics), ...mimicked(pokemon), ...abilityMemory(pokemon) },
    type_changed: Boolean(abilityState.protean || abilityState.libero),
    fallen: abilityState.fallen || 0,
    last_move: pokemon.lastMove?.id ?? "",
    last_move_failed: pokemon.moveLastTurnResult === false,
    turns_active: pokemon.activeTurns,
    moves_attempted: pokemon.activeMoveActions,
    modified_stats: pokemon.modifiedStats ? statList(pokemon.modifiedStats) : null,
  };
}

// The Pokémon as it began the battle, as far as Showdown's questions about Mega Evolution look.
function asBegun({ battle: { dex }, set, baseMoves }) {
  return { baseSpecies: dex.species.get(set.species), getItem: () => dex.items.get(set.item), baseMoves };
}

function hasLostTera(pokemon) {
  const { actions } = pokemon.battle;
  return pokemon.canTerastallize === null && Boolean(actions.canTerastallize(pokemon)) &&
    !pokemon.getItem().isPrimalOrb && !asBegun(pokemon).getItem().zMove && !actions.canMegaEvo(asBegun(pokemon));
}

// Up to gen 4, Future Sight's damage is worked out as it is used.
function futureDamage({ futuremove }) {
  const damage = futuremove?.moveData.damage;
  return damage ? { futuredamage: { turns: 0, count: damage, name: "" } } : {};
}

function gimmickSpent(side, mechanics) {
  const { ruleTable } = side.battle;
  if (mechanics.has_dynamax) return side.dynamaxUsed && !ruleTable.has("dynamaxclause");
  return mechanics.has_tera && !ruleTable.has("terastalclause") && side.pokemon.some(hasLostTera);
}

// Gen 1 has no side conditions, so what it remembers of a side's move menu goes in their place.
function menuMemory(side, mechanics) {
  if (mechanics.rule_set !== "gen1") return {};
  const { disable } = side.active[0]?.volatiles ?? {};
  return {
    selectedmove: { turns: 0, count: side.lastSelectedMoveSlot, name: side.lastSelectedMove },
    announcedmove: { turns: 0, count: side.lastEnemySelectedMove === "counter" ? 1 : 0, name: side.lastEnemyMove?.id ?? "" },
    ...(disable && { disabledslot: { turns: 0, count: disable.slotIndex, name: "" } }),
  };
}

function sideState(side, roster, mechanics) {
  const [active] = side.active;
  // Revival Blessing's slot condition only marks the switch request, which `switch_move` says.
  const { revivalblessing, ...slotConditions } = side.slotConditions[0];
  const mustSwitch = Boolean(side.activeRequest?.forceSwitch);
  return {
    team: side.pokemon.map(pokemon => pokemonState(pokemon, roster, mechanics)),
    active: activeState(active, mechanics),
    conditions: { ...effects(side.battle, { ...side.sideConditions, ...slotConditions }, mechanics), ...menuMemory(side, mechanics), ...futureDamage(slotConditions) },
    gimmick_spent: gimmickSpent(side, mechanics),
    mega_spent: side.pokemon.some(pokemon => pokemon.canMegaEvo === false),
    burst_spent: side.pokemon.some(pokemon => !pokemon.canUltraBurst && Boolean(side.battle.actions.canUltraBurst(asBegun(pokemon)))),
    z_move_spent: side.zMoveUsed,
    total_fainted: side.totalFainted,
    must_switch: mustSwitch,
    switch_move: mustSwitch && typeof active.switchFlag === "string" ? active.switchFlag : "",
    pending_move: (active && side.battle.queue.willMove(active)?.move.id) || "",
    pending_z_move: Boolean(active && side.battle.queue.willMove(active)?.zmove),
  };
}

function snapshot(battle, rosters, mechanics) {
  const { field } = battle;
  // Showdown runs a format's clauses as field effects.
  const fieldEffects = Object.entries(field.pseudoWeather).filter(([id]) => !battle.ruleTable.has(id));
  return {
    sides: battle.sides.map(side => sideState(side, rosters[side.n], mechanics)),
    turn: battle.turn,
    mid_turn: isMidTurn(battle),
    weather: field.weather,
    weather_turns: (field.weather && field.weatherState.duration) || 0,
    terrain: field.terrain,
    terrain_turns: (field.terrain && field.terrainState.duration) || 0,
    field_effects: effects(battle, Object.fromEntries(fieldEffects), mechanics),
    last_move: battle.lastMove?.id ?? "",
    last_damage: mechanics.rule_set === "gen1" ? battle.lastDamage : 0,
  };
}

// Maximum HP and unboosted stats of the Pokémon in play: they follow from a position, which does not hold them.
function statsInPlay(side) {
  const [active] = side.active;
  return active && !active.fainted ? [active.maxhp, ...statList(active.storedStats).slice(1)] : null;
}

module.exports = { snapshot, statsInPlay };
