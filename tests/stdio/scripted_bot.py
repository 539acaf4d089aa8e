"""A stdio bot that takes the first legal choice: `scripted_bot.py MANNER`. It tells what it saw on stderr."""

import json
import os
import subprocess
import sys
import threading
import time

from bot.client.stdio.protocol import policy_keys

manner = sys.argv[1]


def tell(*words):
    print("BOT", *words, file=sys.stderr, flush=True)


if manner == "slow-start":
    time.sleep(600)
if manner == "threads":
    for _ in range(256):
        threading.Thread(target=time.sleep, args=(600,), daemon=True).start()
if manner == "writer":
    for folder in os.environ["HOME"], os.environ["TMPDIR"], sys.argv[2]:
        try:
            open(os.path.join(folder, "note"), "w").close()
            tell("wrote in", folder)
        except OSError:
            tell("refused in", folder)
if manner == "helper":
    tell(
        "helper",
        subprocess.Popen(["sleep", "600"], stdout=subprocess.DEVNULL, start_new_session=True).pid,
        os.getpid(),
    )
print(f"/utm {sys.argv[2]}" if manner == "own-team" else "/ready", flush=True)

for line in sys.stdin:
    if line.startswith(("|utm|", "|init|", "|player|", "|win|", "|inactive|", "|error|")):
        tell(os.getpid(), line.strip())
    if not line.startswith("|request|") or not (keys := policy_keys(json.loads(line[9:]))):
        continue
    policy, choice = {key: float(key == keys[0]) for key in keys}, keys[0]
    if manner == "own-team":
        tell("has", json.loads(line[9:])["side"]["pokemon"][0]["details"])
    if manner == "crash":
        sys.exit(3)
    if manner == "silence":
        continue
    print({"flood": "hello\n" * 63, "long-line": "x" * 70_000 + "\n"}.get(manner, "hello\n" * 62), end="")
    print(json.dumps(policy), "default" if manner == "default" else choice, sep="\n", flush=True)
