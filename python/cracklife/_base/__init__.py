"""What every layer shares: errors, numbers with units and labels, frozen objects and tasks."""
