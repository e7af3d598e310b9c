import gc


def collect_rarely(**_signal: object) -> None:
    """For a process that does bulk work. Python's default rescans its many small objects far too often."""
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)
