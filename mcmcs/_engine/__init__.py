"""From a scenario to arrays, and through the kernels to a tally of lifetimes."""
