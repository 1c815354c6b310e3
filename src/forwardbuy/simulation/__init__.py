"""Policies run month by month over demand paths."""
