"""Reading and writing files. It knows no parts and no results."""
