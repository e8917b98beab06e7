"""The rules of Matsuo & Kuroda's section 2."""
