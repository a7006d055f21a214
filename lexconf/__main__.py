"""Lets ``python -m lexconf`` run the command line."""

from lexconf.cli.main import main

main()
