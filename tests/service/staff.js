// Runs inside the test server, to do what its staff and its login server would.
'use strict';
const crypto = require('crypto');

const keys = crypto.generateKeyPairSync('rsa', { modulusLength: 1024 });
Config.loginserverpublickey = keys.publicKey.export({ type: 'spki', format: 'pem' });

let allow;
const done = (action) => async (...args) => {
  await action(...args);
  return true;
};

module.exports = {
  sign: (data) => crypto.createSign(Config.loginserverkeyalgo).update(data).sign(keys.privateKey, 'hex'),
  configure: done((settings) => Object.assign(Config, settings)),
  lockdown: done((state) => { Rooms.global.lockdown = state; }),
  send: done((name, frame) => Users.get(name).send(frame)),
  isConnected: (name) => Users.get(name).connected,
  tie: done((room) => Rooms.get(room).battle.tie()),
  destroy: done((room) => Rooms.get(room).destroy()),
  forgetAsOnRestart: done((room) => {
    Rooms.get(room).destroy();
    Rooms.global.lastBattle -= 1;
  }),
  // What a restart does to a running game: save it, and later play its input again in a new room of that id.
  saveAndClose: async (room) => {
    const saved = await Rooms.global.serializeBattleRoom(Rooms.get(room));
    Rooms.get(room).destroy();
    return saved;
  },
  restore: done((saved) => Rooms.global.deserializeBattleRoom(saved)),
  // As a server's own plugin may: answer every use of a command with an error.
  forbid: done((command, reason) => {
    const handler = Chat.commands[command];
    Chat.commands[command] = () => { throw new Chat.ErrorMessage(reason); };
    allow = () => { Chat.commands[command] = handler; };
  }),
  allowAgain: done(() => allow()),
  lockAsProxy: done((name) => {
    const { checkName } = Punishments;
    Punishments.checkName = (user, id, registered) => {
      if (id === toID(name)) user.locked = '#hostfilter';
      return checkName.call(Punishments, user, id, registered);
    };
  }),
  barFromBattles: done((name) => {
    const isBattleBanned = Punishments.isBattleBanned;
    Punishments.isBattleBanned = (user) => user.name === name || isBattleBanned.call(Punishments, user);
  }),
  lock: done((name) => {
    const user = Users.get(name);
    user.locked = user.id;
    user.update();
  }),
};
