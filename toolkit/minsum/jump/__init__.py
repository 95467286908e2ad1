"""The exact jump over drift: the long stretches in which every slope moves at a steady pace.

docs/proofs/jump.md has the proof. `watch` notices a drift, `drift` describes it, and `horizon`
finds how long it lasts.
"""
