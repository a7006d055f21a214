import json

import pytest
from grammar_reading import mutations, text_file
from hypothesis import given
from hypothesis import strategies as st

from lexconf import limits
from lexconf.errors import InputError
from lexconf.vocabulary.readers.parsing.data_tree import Array, Table, parse_json, parse_yaml
from lexconf.vocabulary.readers.parsing.xml_tree import Text, parse_xml, root_name


def plain(node):
    if isinstance(node, Table):
        return {key.text: plain(value) for key, value in node.pairs}
    return [plain(item) for item in node.items] if isinstance(node, Array) else node.text


@given(
    st.recursive(st.text(), lambda x: st.lists(x) | st.dictionaries(st.text(), x), max_leaves=8),
    st.sampled_from([None, 2]),
)
def test_json_agrees_with_the_standard_library(value, indent):
    assert plain(parse_json(text_file(json.dumps(value, indent=indent)))) == value


def test_scalars_stay_as_written_and_know_their_lines():
    tree = parse_yaml(text_file("on: no\ncodes:\n  - 007\n  - '1.50'\n"))
    assert plain(tree) == {"on": "no", "codes": ["007", "1.50"]}
    assert [(item.line, item.column) for item in tree.array("codes")] == [(3, 5), (4, 6)]
    items = parse_json(text_file('[1.50,\r\n null, "null"]')).items
    assert [(i.text, i.line, i.is_null) for i in items] == [
        ("1.50", 1, False),
        ("null", 2, True),
        ("null", 2, False),
    ]


def test_yaml_aliases_and_merges():
    tree = parse_yaml(text_file("a: &base {x: 1, y: 2}\nb: {<<: *base, y: 3}\n"))
    assert plain(tree)["b"] == {"x": "1", "y": "3"}


def test_xml_keeps_mixed_text_and_lines():
    file = text_file(
        '\n<?xml version="1.0" encoding="UTF-16"?>\n<!-- <no> -->\n'
        '<!DOCTYPE g SYSTEM "absent.dtd">\n<p:g xml:lang="é">a &amp; b<i/>\nc</p:g>'
    )
    root = parse_xml(file)
    assert (root_name(file), root.name, root.attributes) == ("g", "g", {"lang": "é"})
    assert root.content[::2] == [Text("a & b", 5), Text("\nc", 5)]


ALIAS_BOMB = "a0: &a0 [x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 10)}]\n" for n in range(1, 12)
)


@pytest.mark.parametrize(
    ("parse", "text", "message"),
    [
        (parse_json, '{"a":\n [1,]}', r":2:\d: this is not valid JSON"),
        (parse_json, "[" * 5000, ":1:101: this is nested deeper"),
        (parse_yaml, "[" * 500, ":1:101: this is nested deeper"),
        (parse_yaml, "a:\n  - [b] c\n", ":2:9: this is not valid YAML"),
        (parse_yaml, "a: b\nc: \x7f", r":2:4: YAML does not allow the character U\+007F"),
        (parse_yaml, "a: &a [*a]", "names no finished value"),
        (parse_yaml, "a: 1\n---\nb: 2", ":3:1: the file holds a second document"),
        (parse_yaml, ALIAS_BOMB, "the aliases stand for more than the limit"),
        (parse_xml, "<a>\n<b></a>", r":2:6: this is not valid XML \(mismatched tag"),
        (parse_xml, "<a>" * 5000, "nested deeper"),
        (parse_xml, '<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', '"e" is not expanded'),
        (parse_xml, '<!DOCTYPE a [<!ENTITY e SYSTEM "e.txt">]><a>&e;</a>', '"e" is not expanded'),
        (parse_xml, '<!DOCTYPE a SYSTEM "a.dtd"><a>&e;</a>', '"e" is not expanded'),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else None,
)
def test_faults_are_refused_at_their_place(parse, text, message):
    with pytest.raises(InputError, match=message):
        parse(text_file(text))


@pytest.mark.parametrize("parse", [parse_json, parse_yaml, parse_xml])
def test_size_is_limited(parse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_STRUCTURED_BYTES", 3)
    with pytest.raises(InputError, match="larger than the limit"):
        parse(text_file("[1, 2]"))


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (parse_json, '{"a": [1, "b\\n", {"c": null}], "d": true}'),
        (parse_yaml, "a: &x [1, 'b']\nc:\n  - d: *x\n  - |\n    e\nf: {<<: {g: h}}\n"),
        (parse_xml, '<?xml version="1.0"?>\n<a b="c">d &amp; <e/><![CDATA[f]]><!-- g --></a>'),
    ],
)
@given(data=st.data())
def test_mutated_input_gives_a_tree_or_an_error(parse, text, data):
    try:
        line = parse(text_file(data.draw(mutations(text)))).line
    except InputError as error:
        line = error.line
    assert line >= 1
