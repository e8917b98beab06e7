"""The browser page of `shosa serve`."""
