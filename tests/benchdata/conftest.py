import pytest

from benchdata.files import ReadOptions
from benchdata.files.columns import as_matrix, read_frame


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read a path, or a file with the given text or bytes; return X, y and the notes."""

    def read(content, **options):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path_factory.mktemp("read") / "data.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        frame, y, notes = read_frame(path, ReadOptions.from_mapping(options))
        return as_matrix(frame).tolist(), y.tolist(), "\n".join(notes)

    return read
