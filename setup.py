"""Adds the compiled engine to a wheel. Everything else is in pyproject.toml."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError


class BuildAfresh(build):
    def run(self) -> None:
        # A module that an earlier build left there would ship, and the binaries would not match engine/.
        for package in {name.partition(".")[0] for name in self.distribution.packages or ()}:
            shutil.rmtree(Path(self.build_lib, package), ignore_errors=True)
        super().run()


class BuildEngine(build_ext):
    def run(self) -> None:
        if self.editable_mode and os.environ.get("FOREWARN_ENGINE") == "interpreted":
            return
        script = Path(__file__).parent / "tools" / "build_engine.py"
        where = [] if self.editable_mode else ["--wheel", self.build_lib]
        if subprocess.run([sys.executable, str(script), "--optional", *where], check=False).returncode:
            raise CompileError("the engine was not compiled")


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(cmdclass={"build": BuildAfresh, "build_ext": BuildEngine}, distclass=PlatformDistribution)
