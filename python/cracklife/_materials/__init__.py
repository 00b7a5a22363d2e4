"""Laws of creep, rupture and crack growth, and the shipped alloys."""
