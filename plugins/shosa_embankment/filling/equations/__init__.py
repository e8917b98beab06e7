"""Stress, consolidation, strength gain and corrections, as functions of plain numbers."""
