from tests.cli.conftest import gridreach

__all__ = ["gridreach"]
