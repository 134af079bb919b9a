"""Each module yields the rows of one comparison."""
