"""HTML reports of the first release. They carry no data, so their words are read instead."""

from html.parser import HTMLParser

from bot.app.web.site import Json


def read_words(text: str) -> tuple[list[str], list[Json]]:
    """The lines, and the tables that have rows."""
    page = _Page()
    try:
        page.feed(text)
    except AssertionError:
        # How the parser refuses markup that it does not know, such as `<![x]>`.
        return [], []
    return page.lines, [table for table in page.tables if table["rows"]]


class _Page(HTMLParser):
    """Keeps the words and none of the markup."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.tables: list[Json] = []
        self._text: list[str] = []
        self._cells: list[str] = []

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in ("p", "h2", "th", "td"):
            self._text = []

    def handle_data(self, data: str) -> None:
        self._text.append(data)

    def handle_endtag(self, tag: str) -> None:
        text, self._text = "".join(self._text).strip(), []
        if tag == "p":
            self.lines.append(text)
        elif tag == "h2":
            self.tables.append({"title": text, "header": [], "rows": []})
        elif tag in ("th", "td"):
            self._cells.append(text)
        elif tag == "tr" and self.tables:
            table, cells, self._cells = self.tables[-1], self._cells, []
            if table["header"]:
                table["rows"].append(cells)
            else:
                table["header"] = cells
