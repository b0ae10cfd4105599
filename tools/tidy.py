"""Runs clang-tidy once on every C and C++ source of the project: tidy.py JOBS BUILD_FOLDER.

A kernel file is in the build once per instruction set, and is checked for the first of them.
Sources that the build leaves out, such as the fuzzers, get the flags of their nearest neighbour.
"""

import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

GCC_ONLY = ("-fschedule-insns", "-fsched-pressure", "-maccumulate-outgoing-args")


def main() -> int:
    jobs, build = int(sys.argv[1]), Path(sys.argv[2])
    commands: dict[str, dict[str, str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = [word for word in entry["command"].split() if word not in GCC_ONLY]
        commands.setdefault(entry["file"], entry | {"command": " ".join(words)})
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "*.cpp", "*.c"]
    sources = sys.argv[3:] or subprocess.check_output(listing, text=True).split()
    tidy = str(Path(sys.executable).with_name("clang-tidy"))

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "compile_commands.json").write_text(json.dumps(list(commands.values())))

        def passes(source: str) -> bool:
            # The compiler's own warnings are the build's business.
            command = [tidy, "--quiet", "--extra-arg=-w", "-p", folder, source]
            result = subprocess.run(command, capture_output=True, text=True, check=False)
            if result.returncode != 0:
                print(result.stdout, result.stderr, flush=True)
            return result.returncode == 0

        with ThreadPoolExecutor(jobs) as pool:
            failures = list(pool.map(passes, sources)).count(False)
    print(f"{len(sources)} files checked, {failures} with findings")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
