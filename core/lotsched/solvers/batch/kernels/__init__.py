"""The compiled part of the joint search. Any change to a file here makes a new cache."""
