// Order-free chance: the Showdown half of the engine's ForcedChance. See docs/verification.md.
"use strict";
const { PRNG } = require("./showdown");

const MASK = 0x7fffffff;

function mix(x) {
  for (let round = 0; round < 3; round++) x = (Math.imul(x ^ (x >> 15), 0x2c1b3c6d) + 0x297a2d39) & MASK;
  return x ^ (x >> 15);
}

// An ordinary generator for one purpose (teams, choices, luck) of one battle.
function seededPRNG(seed, purpose) {
  const high = mix((mix(seed & MASK) + purpose) & MASK);
  const low = mix(high);
  return new PRNG(["gen5", [high, low].map(part => part.toString(16).padStart(8, "0")).join("")].join(","));
}

// Sorted lists hold Pokémon, queued actions, and event handlers of a Pokémon, a side or the field.
function sideOf(entry) {
  const holder = entry.effectHolder ?? entry;
  return holder.sideConditions ? holder : holder.side;
}

class ForcedChance {
  constructor(seed) {
    this.seed = seed;
    this.startingSeed = "0,0,0,0";
    this.inserting = null;
    this.beginStep(0);
  }

  beginStep(step) {
    this.base = mix((mix(this.seed & MASK) + step) & MASK);
  }

  draw(key) {
    return mix((this.base + key * 7919) & MASK);
  }

  random(from, to) {
    if (from === undefined) throw new Error("Showdown drew a real number, which forced chance does not define");
    if (!to) return this.draw(Math.floor(from)) % Math.floor(from);
    if (this.inserting) return this.placeAmongTies(from, to - 1);
    return Math.floor(from) + this.random(Math.floor(to) - Math.floor(from));
  }

  // A fractional numerator has the same odds as the next whole one.
  randomChance(numerator, denominator) {
    const wins = Math.ceil(numerator);
    return this.draw(1000 + 1009 * wins + denominator) % denominator < wins;
  }

  sample(items) {
    return items[this.random(items.length)];
  }

  tieRank(side) {
    return side ? side.n ^ (this.draw(0) & 1) : 2;
  }

  placeAmongTies(first, last) {
    const { queue, rank } = this.inserting;
    let index = first;
    while (index < last && this.tieRank(sideOf(queue.list[index])) <= rank) index++;
    return index;
  }

  // Showdown breaks ties in two places: when it sorts, and when it inserts an action into the sorted queue.
  settleTies(battle) {
    battle.speedSort = (list, compare = battle.comparePriority) => {
      list.sort((a, b) => compare(a, b) || this.tieRank(sideOf(a)) - this.tieRank(sideOf(b)));
    };
    const { queue } = battle;
    const insertChoice = queue.insertChoice;
    queue.insertChoice = (choice, midTurn) => {
      this.inserting = { queue, rank: this.tieRank(choice.pokemon?.side) };
      insertChoice.call(queue, choice, midTurn);
      this.inserting = null;
    };
  }
}

module.exports = { ForcedChance, seededPRNG };
