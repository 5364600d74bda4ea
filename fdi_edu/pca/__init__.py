"""Methods built on principal component analysis. `z` is always standardised data."""
