"""The weld log reader and its audit. Plain Python, shared by the import and `steelqa audit`."""
