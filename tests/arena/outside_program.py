"""A bot that knows nothing of Forewarn. It takes a URL, a name, and a file with its manner in each game."""

import sys
from pathlib import Path

from websockets.sync.client import connect

url, name, manners_file = sys.argv[1:]
with connect(url) as server:
    for frame in server:
        room = frame.partition("\n")[0].removeprefix(">")
        if "|challstr|" in frame:
            server.send(f"|/trn {name},0,")
        elif frame.startswith("|pm|") and "|/challenge gen" in frame:
            manner, *later = Path(manners_file).read_text().split()
            Path(manners_file).write_text(" ".join(later))
            server.send(f"|/accept {frame.split('|')[2]}")
        elif "\n|win|" in frame:
            server.send(f"|/leave {room}")
        elif "\n|request|" in frame and '"wait":true' not in frame:
            if manner == "crash":
                sys.exit("out of ideas")
            if manner != "silence":
                server.send(f"{room}|{'/forfeit' if manner == 'forfeit' else '/choose default'}")
