"""The labels of the config's extra policies, for the figures that show them."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

from forwardbuy.loading import labels_of
from forwardbuy.style import labelled

if TYPE_CHECKING:
    from forwardbuy.replication.config.settings import Settings


def extra_labels(paths: Sequence[Path], config: "Settings") -> AbstractContextManager[None]:
    """Show the extra policies by their labels in a figure that is saved to `paths`.

    An audit gives no path, and so loads none of the user's code.
    """
    return labelled(labels_of(getattr(config, "extra_policies", [])) if paths else {})
