"""Questions that the rules themselves answer, so that no other code has to restate a rule."""

from engine.probe.position import Probe

__all__ = ["Probe"]
