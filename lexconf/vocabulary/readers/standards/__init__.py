"""The grammar standards, JSGF and SRGS."""
