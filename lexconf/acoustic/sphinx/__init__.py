"""CMU Sphinx model folders."""
