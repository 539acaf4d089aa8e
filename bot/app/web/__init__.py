"""The HTTP side: the web page, its JSON routes, health and metrics."""
