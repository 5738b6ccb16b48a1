import codecs

import numpy as np
import pytest
from support import ROOT

import devnet
from devnet.base.text import entries_in
from devnet.reading.language_files import language_content, likeliest_language, packaged_language_model
from devnet.reading.stages.language import LANGUAGES, Language, Trie
from devnet.reading.stages.settings import LineSettings
from devnet.training.language.tries import build_trie


def shares_after(trie, text, alphabet):
    node = 0
    for symbol in text:
        node = trie.step(node, alphabet.index(symbol))[1]
    return [trie.step(node, number)[0] for number in range(len(alphabet))]


@pytest.mark.parametrize("most_nodes", [12, 1000])
def test_a_built_trie_is_a_distribution_that_has_learned_its_text(most_nodes):
    trie = Trie(build_trie("abc abd abc abc\ncab " * 20, " abcd", 4, most_nodes))
    for context in ("", "ab", " ab", "dddd", "cab"):
        assert sum(shares_after(trie, context, " abcd")) == pytest.approx(1, abs=0.06)
    assert np.argsort(shares_after(trie, " ab", " abcd"))[-1] == " abcd".index("c")


def test_no_ngram_crosses_a_break():
    joined, broken = (Trie(build_trie(text * 30, "abc", 2, 100)) for text in ("cab", "ca\nb"))
    assert shares_after(joined, "a", "abc")[1] > 0.9 > 0.5 > shares_after(broken, "a", "abc")[1]


@pytest.mark.parametrize("name", LANGUAGES)
def test_each_packaged_language_is_a_distribution(name):
    model = packaged_language_model()
    for context in ("", " प्रका", " the q"):
        assert sum(shares_after(model.tries[name], context, model.header["symbols"])) == pytest.approx(1, abs=0.1)


def test_the_mixture_follows_the_language_of_the_text():
    texts = ["वह घर जा रहा था", "तो घरी जात होता", "ऊ घर जाँदै थियो", "सः गृहं गच्छति स्म", "he was going home"]
    assert tuple(map(likeliest_language, texts)) == LANGUAGES


def test_it_has_the_eyelash_ra_in_one_spelling_however_it_was_typed():
    nepali = Language(packaged_language_model(), "ne", None, LineSettings())
    context = nepali.step(nepali.start, "ग")[1]
    assert nepali.step(context, "ऱ")[0] > 0.005


def test_the_file_is_small_and_a_damaged_or_later_one_is_refused(tmp_path):
    content = (ROOT / "export/language.bin").read_bytes()
    assert len(content) <= 3_500_000
    for changed, cause in ((content[:-9], "cut short"), (b"DNLM\4" + content[5:], "upgrade"), (b"text", "not a lang")):
        (tmp_path / "bad.bin").write_bytes(changed)
        with pytest.raises(devnet.DevnetError, match=f"bad.bin.*{cause}"):
            language_content(tmp_path / "bad.bin")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("words", [["रामपुर", "सोनपुर"], ["Patna", "गया"], ["घर"]])
def test_a_list_of_words_is_read_as_people_save_it(tmp_path, words, ending):
    marks = {"utf-8": codecs.BOM_UTF8, "utf-16-le": codecs.BOM_UTF16_LE, "utf-16-be": codecs.BOM_UTF16_BE}
    for encoding, mark in marks.items():
        for start in (b"", mark) if encoding == "utf-8" else (mark,):
            (tmp_path / "list.txt").write_bytes(start + ending.join(words).encode(encoding))
            assert entries_in(tmp_path / "list.txt") == words


def test_a_list_that_is_not_unicode_is_refused(tmp_path):
    (tmp_path / "list.txt").write_bytes("café".encode("cp1252"))
    with pytest.raises(devnet.DevnetError, match=r"list\.txt is not Unicode"):
        entries_in(tmp_path / "list.txt")
