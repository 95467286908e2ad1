"""Whatever the packing, encoding, line ends or name, a file gives the program of the clean one."""

import bz2
import gzip
import io
import lzma

import pytest

from tests.toolkit.formats.samples import SAMPLES, every_sample, noted, parse, refusal, shape
from toolkit import InputError
from toolkit.formats import FORMATS, read

DISGUISES = {
    "clean": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "packed twice": lambda text: gzip.compress(lzma.compress(text.encode())),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "crlf twice": lambda text: text.replace("\n", "\r\r\n"),
    "no last line end": str.rstrip,
    "trailing spaces": lambda text: text.replace("\n", " \t\n"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "ctrl-z": lambda text: text + "\x1a",
}


def test_every_format_has_a_sample():
    assert {sample.format for sample in SAMPLES.values()} == set(FORMATS)


@every_sample
@pytest.mark.parametrize("disguise", DISGUISES)
def test_content_alone_gives_the_program(sample, disguise):
    assert shape(parse(DISGUISES[disguise](sample.text), problem=sample.problem)) == sample.shape


@every_sample
@pytest.mark.parametrize("name", ["model.gz", "data.27", "notes.txt"])
def test_a_name_that_says_nothing(sample, name):
    assert shape(parse(sample.text, name, problem=sample.problem)) == sample.shape


@pytest.mark.parametrize("key", ["mps", "json", "dimacs", "orlib", "steiner", "metis", "gml"])
def test_content_goes_before_a_wrong_name(key):
    sample = SAMPLES[key]
    assert shape(parse(sample.text, "model.lp", problem=sample.problem)) == sample.shape


@every_sample
def test_the_format_can_be_given(sample):
    assert shape(parse(sample.text, "a.gml", format=sample.format, problem=sample.problem)) == sample.shape


@pytest.mark.parametrize("key", ["mps", "lp", "dimacs", "gr", "mtx", "csv", "gml"])
@pytest.mark.parametrize("case", [str.upper, str.lower])
def test_letter_case(key, case):
    sample = SAMPLES[key]
    assert shape(parse(case(sample.text), problem=sample.problem)) == sample.shape


@pytest.mark.parametrize("key", ["orlib", "rail", "steiner", "dimacs", "hgr", "edgelist", "csv"])
def test_a_title_is_skipped_with_a_note(key):
    sample = SAMPLES[key]
    program, notes = noted("Data of the second trial\n" + sample.text, problem=sample.problem)
    assert shape(program) == sample.shape
    assert "skipped" in notes


def names(data, **options):
    program, notes = noted(data, problem="independent-set", header=False, **options)
    return program.names, notes


def test_a_code_page_is_assumed_aloud_or_given():
    western, notes = names("Zoé,Œuf\n".encode("cp1252"))
    assert western == ("Zoé", "Œuf") and "Windows-1252" in notes
    assert names("Аня,Боб\n".encode("cp1251"), encoding="cp1251") == (("Аня", "Боб"), "")


def test_a_name_is_one_vertex_however_it_is_encoded():
    data = "Zoé,a\n".encode() + "Zoé,b\n".encode("cp1252") + "Zoe\u0301,c\n".encode()
    assert names(data)[0] == ("Zoé", "a", "b", "c")


def test_a_text_stream():
    assert shape(read(io.StringIO(SAMPLES["lp"].text))) == SAMPLES["lp"].shape


@pytest.mark.parametrize(
    ("data", "options", "cause"),
    [
        (b"", {}, "empty"),
        (b"1 2\n\x00\x01\x02", {}, "line 2: a zero byte"),
        (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], {}, "gzip stream is truncated"),
        (lzma.compress(b"1 2\n" * 99)[:-9], {}, "xz stream is truncated"),
        (b"PK\x03\x04rest", {}, "zip archive"),
        (b"version https://git-lfs.example/spec/v1\nsize 12\n", {}, "Git LFS pointer"),
        (b"digraph G {\n a -> b\n}\n", {}, "DOT format is not supported"),
        (b"Some words, and\nthen a few more of them.\n", {}, "cannot tell the format"),
        (b"1 2\n", {"encoding": "klingon"}, "unknown encoding"),
        (b"1 2\n", {"format": "xls"}, "unknown format 'xls'; choose from json"),
        (SAMPLES["lp"].text, {"problem": "clique"}, "--problem does not apply"),
        (SAMPLES["gr"].text, {"problem": "clique", "sense": "max"}, "--sense does not apply"),
    ],
)
def test_what_cannot_be_read_names_file_and_cause(data, options, cause):
    message = refusal(data, "input", **options)
    assert message.startswith("input: ") and cause in message


def test_a_folder_is_no_file(tmp_path):
    with pytest.raises(InputError, match="cannot read"):
        read(tmp_path)
