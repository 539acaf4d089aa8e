// The two teams of a game, as packed text, from what Game.deal in games.py sends.
"use strict";

module.exports = function deal({ Teams, TeamValidator }, { format, teams, teamSeeds }) {
  if (!teams) return teamSeeds.map(seed => Teams.pack(Teams.generate(format, { seed })));
  return teams.map(packed => {
    const team = Teams.unpack(packed);
    // The validator also puts a set in the form that a server would play, such as its forme outside battle.
    const problems = TeamValidator.get(format).validateTeam(team);
    if (problems) throw new Error(problems.join(" "));
    return Teams.pack(team);
  });
};
