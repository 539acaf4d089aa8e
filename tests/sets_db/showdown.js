// Showdown's own answers, for the tests to compare ours with.
"use strict";
const path = require("path");
const readline = require("readline");
const { Teams, TeamValidator } = require(path.resolve(process.argv[2], "dist/sim"));

const answers = {
  generate: ({ format, count }) =>
    Array.from({ length: count }, (_, index) => Teams.generate(format, { seed: [7, index, 7, 7] })),
  factoryGames: ({ format, count }) => Array.from({ length: count }, (_, index) => {
    const generator = Teams.getGenerator(format, [7, index, 7, 7]);
    const sets = [...generator.getTeam(), ...generator.getTeam()];
    return { tier: generator.factoryTier, sets };
  }),
  forms: ({ packed }) => ({ exported: Teams.export(Teams.unpack(packed)), packed: Teams.pack(Teams.unpack(packed)) }),
  sets: ({ packed }) => Teams.unpack(packed),
  imported: ({ text }) => ({ sets: Teams.import(text), packed: Teams.pack(Teams.import(text)) }),
  validated: ({ format, packed }) => {
    const team = Teams.unpack(packed);
    return TeamValidator.get(format).validateTeam(team) || team;
  },
  setProblems: ({ format, sets }) =>
    sets.map(set => TeamValidator.get(format).validateSet(set, {})).filter(Boolean),
  problems: ({ format, packed }) => TeamValidator.get(format).validateTeam(Teams.unpack(packed)) || [],
};

readline.createInterface({ input: process.stdin }).on("line", line => {
  const { ask, ...details } = JSON.parse(line);
  console.log(JSON.stringify({ answer: answers[ask](details) }));
});
