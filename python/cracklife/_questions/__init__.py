"""The questions that users ask of a part and a material."""
