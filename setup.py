"""Lets pip build the Python package with CMake. CMAKE_ARGS adds options."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class BuildWithCMake(build_ext):
    def build_extension(self, extension):
        folder = Path(self.build_temp).resolve()
        target = Path(self.get_ext_fullpath(extension.name)).resolve().parent.parent
        for arguments in (
            ["-S", ROOT, "-B", folder, f"-DPython_EXECUTABLE={sys.executable}", "-DKERF_PYTHON_INSTALL_DIR=.",
             "-DKERF_BUILD_APPS=OFF", "-DKERF_BUILD_CASE=ON", "-DKERF_BUILD_TESTS=OFF", "-DKERF_WITH_MPI=OFF",
             "-DKERF_REQUIRE_PYTHON=ON", "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=16",
             *(["-GNinja"] if shutil.which("ninja") else []), *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
            ["--build", folder, "--target", "kerf-python", "--parallel",
             os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(min(os.cpu_count() or 1, 8)))],
            ["--install", folder, "--component", "python", "--prefix", target, "--strip"],
        ):
            subprocess.run(["cmake", *arguments], check=True)


setup(version=re.search(r"project\(kerf VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1],
      packages=["kerf"], package_dir={"kerf": "python/kerf"},
      ext_modules=[Extension("kerf._core", [])], cmdclass={"build_ext": BuildWithCMake},
      options={"build": {"build_base": "build-pip"}})
