"""The factor matrices of the methods that factorise."""
