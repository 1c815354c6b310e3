"""Finished runs, and the manifests that describe them."""
