// What Showdown is told of each side's team, from what Game.deal in games.py sends: a packed team, or a seed.
"use strict";

module.exports = function deal({ Teams, TeamValidator }, { format, teams, teamSeeds }) {
  // The battle's own generator deals both teams, since a Battle Factory draws one tier for the two.
  if (!teams) return teamSeeds.map(seed => ({ seed }));
  return teams.map(packed => {
    const team = Teams.unpack(packed);
    // The validator also puts a set in the form that a server would play, such as its forme outside battle.
    const problems = TeamValidator.get(format).validateTeam(team);
    if (problems) throw new Error(problems.join(" "));
    return { team: Teams.pack(team) };
  });
};
