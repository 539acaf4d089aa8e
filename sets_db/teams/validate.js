// Answers each line {"format", "packed"} with {"problems": [...]} from Showdown's team validator.
// Usage: node validate.js SHOWDOWN_DIR
"use strict";
const path = require("path");
const readline = require("readline");
const { Teams, TeamValidator } = require(path.resolve(process.argv[2], "dist/sim"));

readline.createInterface({ input: process.stdin }).on("line", line => {
  const { format, packed } = JSON.parse(line);
  const problems = TeamValidator.get(format).validateTeam(Teams.unpack(packed)) || [];
  process.stdout.write(JSON.stringify({ problems }) + "\n");
});
