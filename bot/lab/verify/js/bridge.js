// {"op": "play", ...} gives a trace, and {"op": "pool", "format": ...} the names that a format allows.
"use strict";
const { play } = require("./play");
const { legalNames } = require("./pool");

const OPERATIONS = { play, pool: message => legalNames(message.format, message.mechanics) };

require("../../../client/local/serve.js")(message => OPERATIONS[message.op](message));
