import gc

gc.set_threshold(100_000)  # as the commands do: tracing makes many objects, and little garbage
