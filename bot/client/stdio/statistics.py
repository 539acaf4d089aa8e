"""The prior on a foe's sets, from the usage files that the Arena lends a bot."""

from pathlib import Path

from bot.logs import get_logger
from engine.formats import Format
from sets_db.errors import SetsError
from sets_db.priors import Prior, load_prior
from sets_db.sources.merging import merged_prior
from sets_db.sources.reading import read_source_file

log = get_logger(__name__)

FOLDER_VARIABLE = "PKMN_STATS_DIR"
# As data.pkmn.cc lays its files out. Of its random-battle files, only those in `full` hold whole sets.
_SUBFOLDERS = ("randbats/full", "full", "", "stats")


def prior_from(folder: Path | None, format: Format) -> Prior:
    """The usual prior stands in when there is no file, or none that can be read."""
    for path in (folder / each / f"{format.id}.json" for each in _SUBFOLDERS) if folder else ():
        try:
            if path.is_file():
                return merged_prior(format, [read_source_file(path, format)])
        except (SetsError, OSError) as error:
            log.warning("statistics passed over", cause=str(error))
    return load_prior(format)
