"""The command `diffeoj`, which hands over to the release's own launcher."""

import os
import subprocess
import sys

from ._jvm import RELEASE


def main() -> None:
    if sys.platform == "win32":
        sys.exit(subprocess.call([RELEASE / "bin" / "diffeoj.cmd", *sys.argv[1:]]))
    os.execvp("sh", ["sh", str(RELEASE / "bin" / "diffeoj"), *sys.argv[1:]])


if __name__ == "__main__":
    main()
