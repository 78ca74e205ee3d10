"""Site visits, audit packets and compliance."""
