"""The terms on which a buyer buys, each declared once."""
