// A battle on Showdown's simulator that takes commands as they are written, for teams that a trace cannot hold.
"use strict";
const { Battle, extractChannelMessages } = require("../../bot/lab/verify/js/showdown");

let battle;

require("../../bot/client/local/serve.js")(({ format, teams, commands }) => {
  if (format) {
    battle = new Battle({ formatid: format, seed: "1,2,3,4", strictChoices: true });
    for (const [index, team] of teams.entries()) battle.setPlayer(`p${index + 1}`, { team });
  } else {
    battle.makeChoices(...commands);
  }
  const channels = extractChannelMessages(battle.log.slice(battle.sentLogPos).join("\n"), [1, 2]);
  battle.sentLogPos = battle.log.length;
  return battle.sides.map(side => ({ lines: channels[side.n + 1], request: JSON.stringify(side.activeRequest) }));
});
