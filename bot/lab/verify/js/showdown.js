// The pinned simulator, found through the folder that every bridge gets as its first argument.
"use strict";
const path = require("path");

const load = name => require(path.resolve(process.argv[2], name));

module.exports = { ...load("dist/sim"), extractChannelMessages: load("dist/sim/battle").extractChannelMessages };
