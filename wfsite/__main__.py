"""`python -m wfsite` is the `windrow` command."""

from wfsite.cli import main

main()
