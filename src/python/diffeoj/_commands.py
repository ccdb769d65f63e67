"""The shell's other commands, as functions on paths."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Protocol

from ._calls import StrPath, calling, each_of
from ._jvm import java
from ._tasks import Progress, finish, warnings_of
from ._transform import Transform


@dataclass(frozen=True)
class Outcome:
    """What the shell would have printed. The results themselves are in files."""

    text: str
    warnings: list[str]


class _Command(Protocol):
    def __call__(
        self,
        *arguments: StrPath | Transform | Iterable[StrPath],
        progress: Progress = True,
        **options: Any,
    ) -> Outcome: ...


def _command(name: str) -> _Command:
    def run(
        *arguments: StrPath | Transform | Iterable[StrPath],
        progress: Progress = True,
        **options: Any,
    ) -> Outcome:
        with calling(name) as call:
            keys = [str(key) for key in call.java.positionalKeys()]
            words = [word for argument in arguments for word in each_of(argument)]
            if len(words) > len(keys) and not call.java.takesFiles(keys[-1]):
                raise ValueError(f"diffeoj.{name} takes {', '.join(keys)}, and else only keywords.")
            for place, word in enumerate(words):
                call.set(keys[min(place, len(keys) - 1)], word)
            call.set_all(options)
            task = call.java.run()
            finish(task, progress)
        return Outcome(str(task.printed()), warnings_of(task))

    run.__name__ = run.__qualname__ = name
    run.__doc__ = f'The command {name}. diffeoj.help("{name}") lists its arguments and options.'
    return run


def help(command: str) -> None:
    """Prints what a command takes. The flag --max-iterations is the keyword max_iterations."""
    name, known = command.removesuffix("_"), [str(n) for n in java("options.Commands").IN_SHELL]
    if name not in known:
        raise ValueError(f'There is no command "{command}". Choose one of {", ".join(known)}.')
    print(java("cli.Help").of(name), end="")


apply = _command("apply")
measure = _command("measure")
compare = _command("compare")
check = _command("check")
export = _command("export")
import_ = _command("import")
series = _command("series")
sections = _command("sections")
merge = _command("merge")
atlas = _command("atlas")
segment = _command("segment")
locate = _command("locate")
batch = _command("batch")
review = _command("review")
