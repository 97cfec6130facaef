"""Build the submission and the stand-alone verifier, each as a single Python file."""
