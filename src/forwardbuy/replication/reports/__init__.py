"""What a run says: the documents, and its closing message."""
