"""The relaxation over slots: large, but it knows the whole grid. It suits shaped chips."""
