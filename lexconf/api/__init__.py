"""The functions behind the commands. They return dataclasses and print nothing."""
