# Design rules.
