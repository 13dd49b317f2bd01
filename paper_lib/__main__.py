"""The command's entry point."""

import os
import signal

_INTERRUPTED = 130  # the exit status


def main() -> int:
    # While the command loads, and after it has ended, Ctrl-C has nothing to clean up.
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, lambda *_: os._exit(_INTERRUPTED))

    from paper_lib.command import cli

    return cli.main()


if __name__ == "__main__":
    raise SystemExit(main())
