"""`python -m forwardbuy.replication.tables`, at the repository's root, writes results/README.md."""

from forwardbuy.files.integrity import write_atomically
from forwardbuy.replication.tables.page import results_page

if __name__ == "__main__":
    write_atomically("results/README.md", results_page().encode())
