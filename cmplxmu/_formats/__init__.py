"""Other programs' files, with a folder for each. Nothing here knows a problem or a solver."""
