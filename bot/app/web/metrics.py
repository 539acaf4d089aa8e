"""A running bot's figures, in Prometheus's terms."""

from collections.abc import Iterator
from dataclasses import fields

from prometheus_client import CollectorRegistry, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from bot.app.service.service import Service


class _ServiceCollector(Collector):
    def __init__(self, service: Service) -> None:
        self._service = service

    def collect(self) -> Iterator[Metric]:
        client, tally, writer = self._service.client, self._service.tally, self._service.writer
        for counter in fields(client.counters):
            value = getattr(client.counters, counter.name)
            yield CounterMetricFamily(f"forewarn_{counter.name}", counter.metadata["meaning"], value)
        yield CounterMetricFamily("forewarn_store_errors", "Writes to the store that failed", writer.errors)

        games = CounterMetricFamily("forewarn_games", "Finished games", labels=("format", "result"))
        for labels, count in tally.results.items():
            games.add_metric(labels, count)
        yield games

        ratings = GaugeMetricFamily("forewarn_rating", "The latest ladder rating", labels=("format",))
        for format_id, rating in tally.ratings.items():
            ratings.add_metric((format_id,), rating)
        yield ratings

        for name, meaning, value in (
            ("online", "1 while logged in", client.connection.online),
            ("running_games", "Games being played", len(client.rooms)),
            ("searches", "Open ladder searches", len(client.searching)),
            ("queued_challenges", "Challengers who are waiting", len(self._service.matchmaker.desk.queue)),
            ("queued_messages", "Messages waiting to be sent", len(client.outbox)),
            ("store_backlog", "Records waiting to be stored", writer.backlog),
        ):
            yield GaugeMetricFamily(f"forewarn_{name}", meaning, value)


def make_registry(service: Service) -> CollectorRegistry:
    registry = CollectorRegistry()
    registry.register(_ServiceCollector(service))
    ProcessCollector(registry=registry)
    return registry
