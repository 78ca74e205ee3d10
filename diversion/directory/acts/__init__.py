"""Every change to the directory. With no `actor`, an operator's command made it."""
