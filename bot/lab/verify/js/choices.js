// What a side may truly choose, hidden traps and Imprison counted, in the codes of engine/choices.py.
"use strict";

const MOVE = 0;
const GIMMICK = 4;
const MEGA = 8;
const Z_MOVE = 12;
const SWITCH = 16;
const PASS = 22;

function moveChoices(pokemon, request, mechanics) {
  const hasNoMenu = mechanics.rule_set === "gen1" &&
    (["frz", "slp"].includes(pokemon.status) || pokemon.volatiles.partiallytrapped);
  const moves = pokemon.getMoves();
  if (pokemon.getLockedMove() || pokemon.getSemiLockedMove() || hasNoMenu || !moves.length) return [MOVE];
  const codes = [];
  for (const [slot, move] of moves.entries()) {
    const usableAsMax = () => !pokemon.maxMoveDisabled(move.id);
    const usable = pokemon.volatiles.dynamax ? usableAsMax() : !move.disabled;
    if (usable) codes.push(MOVE + slot);
    if (request.canTerastallize ? usable : request.canDynamax && usableAsMax()) codes.push(GIMMICK + slot);
    if (usable && (request.canMegaEvo || request.canUltraBurst)) codes.push(MEGA + slot);
    if (request.canZMove?.[slot]) codes.push(Z_MOVE + slot);
  }
  return codes;
}

// `roster` is the side's Pokémon in the order that the battle began with.
function legalChoices(side, roster, mechanics = {}) {
  const request = side.activeRequest;
  const switchesTo = wanted => roster.flatMap((pokemon, index) => (wanted(pokemon) ? [SWITCH + index] : []));
  if (!request) return [];
  if (request.wait) return [PASS];
  if (request.teamPreview) return switchesTo(() => true);
  const [active] = side.active;
  const bench = switchesTo(pokemon => pokemon !== active && !pokemon.fainted);
  if (request.forceSwitch) return side.slotConditions[0].revivalblessing ? switchesTo(pokemon => pokemon.fainted) : bench;
  return [...moveChoices(active, request.active[0], mechanics), ...(active.trapped ? [] : bench)];
}

function powerWord(offered, code) {
  if (code >= Z_MOVE) return "zmove";
  if (code >= MEGA) return offered.canMegaEvo ? "mega" : "ultra";
  return offered.canDynamax ? "dynamax" : "terastallize";
}

function command(side, roster, code) {
  if (code < GIMMICK) return `move ${code - MOVE + 1}`;
  if (code < SWITCH) return `move ${code % 4 + 1} ${powerWord(side.activeRequest.active[0], code)}`;
  return `${side.activeRequest.teamPreview ? "team" : "switch"} ${side.pokemon.indexOf(roster[code - SWITCH]) + 1}`;
}

// Uniform choices would switch more than half the time, and few effects would run their course.
function randomChoice(legal, prng, switchPercent) {
  const switches = legal.filter(code => code >= SWITCH);
  const gimmicks = legal.filter(code => code >= GIMMICK && code < SWITCH);
  const moves = legal.filter(code => code < GIMMICK);
  if (switches.length && (!moves.length || prng.randomChance(switchPercent, 100))) return prng.sample(switches);
  // Few Pokémon can Mega Evolve or use a Z-Move, so those that can do it more readily.
  const rarity = gimmicks.some(code => code >= MEGA) ? 3 : 12;
  return prng.sample(gimmicks.length && prng.randomChance(1, rarity) ? gimmicks : moves);
}

// A scripted choice is a move id, "MOVE gimmick", "MOVE mega", "MOVE z" or "switch N". Undefined when the battle does not allow it now.
function scriptedChoice(text, side, legal) {
  const [word, extra] = text.split(" ");
  if (word === "switch") return legal.find(code => code === SWITCH + Number(extra) - 1);
  const slot = side.active[0]?.moves.indexOf(word) ?? -1;
  const wanted = slot < 0 ? undefined : legal.find(code => code === ({ gimmick: GIMMICK, mega: MEGA, z: Z_MOVE }[extra] ?? MOVE) + slot);
  return wanted ?? legal.find(code => code === MOVE);
}

module.exports = { PASS, SWITCH, command, legalChoices, randomChoice, scriptedChoice };
