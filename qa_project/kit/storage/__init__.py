"""The two homes of attachments. Both raise FileNotFoundError for a lost file, and otherwise StorageError."""
