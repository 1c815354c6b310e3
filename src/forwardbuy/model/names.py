"""The built-in policies' names. This imports nothing, so `--help` can list them."""

BUILT_IN = ("no_forward", "recommended", "golabi", "original", "revised")
DEFAULT_POLICY = "recommended"
BASELINE, FORESIGHT = "no_forward", "perfect_foresight"
