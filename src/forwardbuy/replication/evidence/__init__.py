"""Our evidence on the paper: its claims under many seeds, and what its saving depends on."""
