"""All that the API knows of each algorithm, in a module of its name. `registry` lists them."""
