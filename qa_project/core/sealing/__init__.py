"""Binds every record of a project to its audit chain, so that `verify` finds a change made by SQL.

The database tells a write which rows it touches (`touches`). The write stores each row's hash before and
after (`seals`), and its last audit entry vouches for those. `checking` replays them: each hash before must
be the last one after, and the last must be the row's. So a later write cannot launder a forged value.
"""
