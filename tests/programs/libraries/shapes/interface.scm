(export square-area (rename rectangle rectangle-area))
