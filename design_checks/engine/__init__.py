"""Steel design checks in plain Python. `registry.run` is the entry point; see docs/design-engine.md."""

# Raise it whenever a change can alter a result.
ENGINE_VERSION = "2.0"
