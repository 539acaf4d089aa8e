// Showdown's own answers, for the tests to compare ours with.
"use strict";
const path = require("path");
const readline = require("readline");
const { Dex, Teams, TeamValidator } = require(path.resolve(process.argv[2], "dist/sim"));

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
  // A team as the battle would get it, with full EVs where the teambuilder leaves them out.
  started: ({ format, text }) => {
    const validator = TeamValidator.get(format);
    const sets = Teams.unpack(Teams.pack(Teams.import(text)));
    for (const set of sets) {
      if (validator.gen <= 2 && !Object.values(set.evs ?? {}).some(Boolean)) delete set.evs;
    }
    return { problems: validator.validateTeam(sets) || [], sets };
  },
  hiddenPowerIvs: () => Object.fromEntries(Dex.types.all().map(type => [type.name, type.HPivs])),
  // A prior does not say whether a Pokémon is shiny, which some events ask for.
  setProblems: ({ format, sets }) => sets.map(set => {
    const problems = shiny => TeamValidator.get(format).validateSet({ ...structuredClone(set), shiny }, {});
    return problems(false) && problems(true) && problems(false);
  }).filter(Boolean),
  problems: ({ format, packed }) => TeamValidator.get(format).validateTeam(Teams.unpack(packed)) || [],
};

readline.createInterface({ input: process.stdin }).on("line", line => {
  const { ask, ...details } = JSON.parse(line);
  console.log(JSON.stringify({ answer: answers[ask](details) }));
});
