"""The one reader of price files, from bytes to a monthly series. docs/files.md is its manual."""
