"""Matsuo & Kuroda's equations 3 to 11, and their inverses. The sheet and the searches share them."""
