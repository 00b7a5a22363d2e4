"""What a part goes through in service."""
