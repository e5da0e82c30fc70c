"""Pictures of a document: for a file, or as a thumbnail."""
