"""`python -m forewarn` is the `forewarn` command."""

from bot.app.cli.app import main

if __name__ == "__main__":
    main()
