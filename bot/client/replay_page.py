"""A battle log as a page that Showdown's replay viewer plays."""

import html
from collections.abc import Iterable

_PAGE = """<!DOCTYPE html>
<meta charset="utf-8">
<title>{title}</title>
<div class="wrapper replay-wrapper">
<div class="battle"></div><div class="battle-log"></div>
<div class="replay-controls"></div><div class="replay-controls-2"></div>
<h1>{title}</h1>
<script type="text/plain" class="battle-log-data">
{log}
</script>
</div>
<script src="https://play.pokemonshowdown.com/js/replay-embed.js"></script>
"""


def replay_html(title: str, lines: Iterable[str]) -> str:
    # Chat and nicknames must neither end the script element nor keep it open. The viewer undoes `\/`.
    log = "\n".join(lines).replace("</", "<\\/").replace("<!--", "&lt;!--")
    return _PAGE.format(title=html.escape(title), log=log)
