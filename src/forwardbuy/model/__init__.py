"""The mathematics: forecasts, programs, policies and the monthly loop. It touches no files."""
