"""`python -m app.hosting.precompile` compiles everything to disk, as a host's build should."""

from simcore.engine.machine import compile_engine

if __name__ == "__main__":
    compile_engine()
