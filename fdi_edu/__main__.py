"""`python -m fdi_edu` is `fdi-edu`."""

from fdi_edu.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
