"""Rendering, signing and verifying reports."""

import warnings

# pyHanko imports a kind of key that Shosa never uses, and the warning would follow every command.
warnings.filterwarnings("ignore", message="DSA is deprecated", module="pyhanko")
