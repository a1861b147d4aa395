"""The parts of test_pairs.py. A new feature goes in features.py, and a new setting in changes.py too."""
