"""What every method shares: input checks, control limits, filters, metrics, the result."""
