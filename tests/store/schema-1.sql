PRAGMA application_id = 1180127822;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE decisions (
    game_id INTEGER NOT NULL REFERENCES games ON DELETE CASCADE,
    rqid INTEGER NOT NULL,
    turn INTEGER NOT NULL,
    step INTEGER NOT NULL,
    choice TEXT NOT NULL,
    command TEXT NOT NULL,
    seconds REAL NOT NULL,
    win_chance REAL,
    iterations INTEGER NOT NULL,
    fallback TEXT NOT NULL,
    details BLOB NOT NULL,
    PRIMARY KEY (game_id, rqid)
);
INSERT INTO "decisions" VALUES(1,3,1,2,'Surf','move 1',0.25,0.6,0,'',X'789CAB564ACEC94FCE56B2323435A805001E770419');
CREATE TABLE games (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    account TEXT NOT NULL,
    battle TEXT NOT NULL,
    started_at INTEGER NOT NULL,
    server TEXT NOT NULL,
    room TEXT NOT NULL,
    format TEXT NOT NULL,
    source TEXT NOT NULL,
    side TEXT NOT NULL,
    opponent TEXT NOT NULL,
    opponent_id TEXT NOT NULL,
    agent TEXT NOT NULL,
    team TEXT NOT NULL,
    packed_team TEXT NOT NULL,
    turns INTEGER NOT NULL,
    result TEXT,
    ending TEXT,
    ended_at REAL,
    rating_before INTEGER,
    rating_after INTEGER,
    opponent_rating INTEGER,
    closed INTEGER NOT NULL,
    notes TEXT NOT NULL,
    UNIQUE (account, battle, started_at)
);
INSERT INTO "games" VALUES(1,'bot','battle-gen9ou-1',1700000001,'ws://127.0.0.1:8000/showdown/websocket','battle-gen9ou-1','gen9ou','ladder','p1','Foe','foe','','Rain','',0,'win',NULL,1700000501.0,1000,1045,NULL,1,'{}');
CREATE TABLE logs (
    game_id INTEGER PRIMARY KEY REFERENCES games ON DELETE CASCADE,
    text TEXT NOT NULL
);
INSERT INTO "logs" VALUES(1,'|turn|1');
CREATE INDEX games_by_time ON games (started_at);
CREATE INDEX games_by_format ON games (format, started_at);
CREATE INDEX games_by_opponent ON games (opponent_id, started_at);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('games',1);
COMMIT;
