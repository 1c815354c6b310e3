"""The numbers that the further figures show. The catalogue takes every table declared here."""
