"""The project file: its units and references, and running its checks."""
