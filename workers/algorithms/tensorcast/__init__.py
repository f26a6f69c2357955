"""TensorCast: which pairs will be linked in the next time steps.

The method is that of chapter 8 of Miguel Araujo's doctoral thesis.
"""
