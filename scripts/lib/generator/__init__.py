"""The parts of scripts/generate: one module for each language or kind of output."""
