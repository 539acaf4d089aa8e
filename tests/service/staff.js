// Runs inside the test server, to do what its staff and its login server would.
'use strict';
const crypto = require('crypto');

const keys = crypto.generateKeyPairSync('rsa', { modulusLength: 1024 });
Config.loginserverpublickey = keys.publicKey.export({ type: 'spki', format: 'pem' });

const done = (action) => async (...args) => {
  await action(...args);
  return true;
};

module.exports = {
  sign: (data) => crypto.createSign(Config.loginserverkeyalgo).update(data).sign(keys.privateKey, 'hex'),
  configure: done((settings) => Object.assign(Config, settings)),
  lockdown: done((state) => { Rooms.global.lockdown = state; }),
  send: done((name, frame) => Users.get(name).send(frame)),
  tie: done((room) => Rooms.get(room).battle.tie()),
  destroy: done((room) => Rooms.get(room).destroy()),
  forgetAsOnRestart: done((room) => {
    Rooms.get(room).destroy();
    Rooms.global.lastBattle -= 1;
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
