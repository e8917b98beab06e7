"""Rendering a result as HTML or PDF, and reading back what a PDF carries."""

import warnings

# pyHanko imports a kind of key that Shosa never uses, and the warning would follow every command.
warnings.filterwarnings("ignore", message="DSA is deprecated", module="pyhanko")
# Reports bring their own fonts.
warnings.filterwarnings("ignore", message="No fonts configured in FontConfig", module="weasyprint")
