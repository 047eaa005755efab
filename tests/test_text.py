import os

import pytest

from cmplxmu import CmplxmuWarning, InputError
from cmplxmu._text import quoted, read_text, remembering

TEXT = 'wire = "80 \N{MICRO SIGN}m"\n# \N{LATIN SMALL LETTER E WITH ACUTE}\n'


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(tmp_path, encoding, ending):
    (tmp_path / "a").write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(tmp_path / "a", 1000) == TEXT


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"PK\x03\x04\x00 a spreadsheet", "not text"), (b"\xff\xfea", "not text"), (b"a" * 101, "larger than")],
)
def test_bad_content(tmp_path, content, cause):
    (tmp_path / "a").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / "a", 100)


@pytest.mark.parametrize(
    ("name", "cause"), [("absent", "check the path"), (".", "a folder"), ("a\0b", "check the path")]
)
def test_bad_paths(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_text(tmp_path / name, 100)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_pipe_is_refused_without_waiting_for_it(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(InputError, match="not a regular file"):
        read_text(tmp_path / "pipe", 100)


def test_another_code_page_is_not_misread_in_silence(tmp_path):
    (tmp_path / "a").write_bytes("\u043e\u0431\u043c\u043e\u0442\u043a\u0430".encode("cp1251"))
    with pytest.warns(CmplxmuWarning, match="save it as UTF-8"):
        read_text(tmp_path / "a", 100)


def test_a_quoted_value_is_short_and_has_no_control_characters():
    shown = quoted("\x1b[2J\n" * 1000)
    assert len(shown) < 80
    assert shown.isprintable()


def test_a_remembered_file_is_read_again_once_it_changes(tmp_path):
    load = remembering(lambda paths: [paths[0].read_text()])
    path = tmp_path / "a"
    path.write_text("one")
    assert load((path,)) is load((path,))
    path.write_text("three")
    assert load((path,)) == ["three"]


def test_utf8_with_a_stray_byte_is_not_misread_in_silence(tmp_path):
    (tmp_path / "mixed").write_bytes("Prim\N{LATIN SMALL LETTER A WITH DIAERESIS}r".encode() + b" \xb0C")
    with pytest.warns(CmplxmuWarning, match="Windows-1252"):
        read_text(tmp_path / "mixed", 100)
