"""Replays for tests."""

from engine.formats import FORMATS


def downloaded_page(log):
    """Laid out as Showdown's Download button saves a game: the log escaped, then drawn, then a loader."""
    escaped = log.rstrip("\n").replace("/", "\\/")
    return f"""\
<!DOCTYPE html>
<meta charset="utf-8" />
<!-- version 1 -->
<title>[Gen 1] OU replay: Ann vs. Bob</title>
<style>
html,body {{font-size:10pt}} .battle-log-inline {{display:none}}
</style>
<div class="wrapper replay-wrapper" style="max-width:1180px;margin:0 auto">
<input type="hidden" name="replayid" value="gen1ou-1" />
<div class="battle"></div><div class="battle-log"></div><div class="replay-controls"></div>
<h1><strong>[Gen 1] OU</strong><br /><a href="/users/ann" class="subtle">Ann</a> vs. Bob</h1>
<script type="text/plain" class="battle-log-data">{escaped}</script>
</div>
<div class="battle-log battle-log-inline"><div class="inner"><h2 class="battle-history">Turn 1</h2>
<div class="chat"><strong>Bob:</strong> <em>
|turn|9</em></div></div></div>
</div>
<script>
document.write('<script src="/js/replay-embed.js"></'+'script>');
</script>
"""


def battle_log(format_id, first_team, second_team, events):
    """A game between Ann and Bob, with a preview of these species."""
    format = FORMATS[format_id]
    lines = ["|player|p1|Ann|", "|player|p2|Bob|", "|gametype|singles", f"|tier|{format.name}"]
    for side, team in (("p1", first_team), ("p2", second_team)):
        lines += [f"|teamsize|{side}|{len(team)}", *(f"|poke|{side}|{species}|" for species in team)]
    return "\n".join([*lines, "|teampreview", "|start", events])
