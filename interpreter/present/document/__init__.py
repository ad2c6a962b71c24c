"""A result laid out once, in no particular format. `layouts` build these and `writers` write them."""
