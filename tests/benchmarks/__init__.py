from lotsched.algebra_threads import keep_algebra_on_one_thread

# As in the window and the command line.
keep_algebra_on_one_thread()
