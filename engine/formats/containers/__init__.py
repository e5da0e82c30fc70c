"""Containers: each turns a kind of file into a `Table` of symbols, and gives them no meaning."""
