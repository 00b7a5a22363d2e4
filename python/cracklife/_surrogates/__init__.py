"""Users' own parts from parametric outlines: the sweep, the fit and the file."""
