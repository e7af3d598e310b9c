"""The NDT report, the weld log, and the daily or weekly inspection report."""
