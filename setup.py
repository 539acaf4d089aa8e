"""Adds the compiled engine to a wheel. Everything else is in pyproject.toml."""

import os
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext


class BuildEngine(build_ext):
    def run(self) -> None:
        if self.editable_mode and os.environ.get("FOREWARN_ENGINE") == "interpreted":
            return
        script = Path(__file__).parent / "tools" / "build_engine.py"
        where = [] if self.editable_mode else ["--wheel", self.build_lib]
        subprocess.run([sys.executable, str(script), "--optional", *where], check=True)


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(cmdclass={"build_ext": BuildEngine}, distclass=PlatformDistribution)
