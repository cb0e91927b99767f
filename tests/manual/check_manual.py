"""Tries the manual, page by page, each in a folder that holds only data/.

- A `sh` block runs, unless it starts with `scripts/`, `cmake`, `cpack` or `pip`: those build Kerf,
  so only the scripts that they name are looked for.
- A `toml` block whose first line is `# NAME.toml` is saved under that name.
- A page's `python` blocks run as one program, after the rest. Where a line ends in a comment that
  starts with a digit, it prints just that. They are skipped if they need a package kerf that is not built.
- A `cpp` or `cmake` block must stand in tests/consumer/, which is compiled and run.
- Every link leads to a file, and to a heading in it.
"""

import importlib.util
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

SOURCE, PROGRAMS = (Path(argument).resolve() for argument in sys.argv[1:])
ENVIRONMENT = {**os.environ, "PATH": f"{PROGRAMS}:{os.environ['PATH']}"}
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def words(text):
    return " ".join(text.split())


CONSUMER = words("".join(file.read_text() for file in (SOURCE / "tests/consumer").iterdir()))


def run(command, folder, promised=()):
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
    if done.returncode:
        return [f"status {done.returncode} from\n{command[-1]}{done.stderr}"]
    return [f"'{line}' is not in\n{done.stdout}" for line in promised if line not in done.stdout.splitlines()]


def block_faults(language, text, folder):
    if language == "sh" and text.startswith(("scripts/", "cmake", "cpack", "pip")):
        scripts = re.findall(r"scripts/[\w-]+", text)
        return [f"no {script}" for script in scripts if not os.access(SOURCE / script, os.X_OK)]
    if language == "sh":
        return run(["bash", "-e", "-c", text], folder)
    if language == "toml" and (name := re.match(r"# ([\w-]+\.toml)\n", text)):
        (folder / name[1]).write_text(text)
    if language in ("cpp", "cmake"):
        parts = text.split("\n\n")
        return [f"not in tests/consumer:\n{part}" for part in parts if words(part) not in CONSUMER]
    return []


def python_faults(blocks, folder):
    program = "".join(text for language, text in blocks if language == "python")
    if "import kerf" in program and not importlib.util.find_spec("kerf"):
        return []
    promised = re.findall(r"^print\(.*  # (\d.*)$", program, re.MULTILINE)
    return run([sys.executable, "-c", program], folder, promised)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def link_faults(page):
    prose = BLOCK.sub("", page.read_text())
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield f"the link to {name}#{anchor} leads nowhere"


def main():
    failed = 0
    for page in [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]:
        faults = list(link_faults(page))
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "data").symlink_to(SOURCE / "data")
            blocks = BLOCK.findall(page.read_text())
            for language, text in blocks:
                faults += block_faults(language, text, Path(folder))
            faults += python_faults(blocks, folder)
        print(page.name, *faults or ["works"], sep="\n  ")
        failed += bool(faults)
    return 1 if failed else 0


sys.exit(main())
